"""The lifted ranks that the decoders of counts add up; templates/native/kernels/lifting.c.j2."""

from lbcc.model.counts import CountsMachine
from lbcc.model.ranks import StreamMachine


def lifted_bound(machine: StreamMachine) -> int | None:
    """More than any lifted rank, of a sound word or not; None if the machine has none."""
    if not isinstance(machine, CountsMachine) or machine.backward:
        return None
    heaviest, weights = machine.bias + 1, machine.weights.astype(object)
    lifted = machine.counts[-1].astype(object) + (heaviest - weights) * machine.radix
    return max(int(lifted.max()), heaviest * machine.radix) + 2 * heaviest + 1


def has_small_bias(machine: StreamMachine) -> bool:
    """Whether a sound rank >> s is the offset or one more."""
    return int(machine.weights.max()) ** 2 <= 1 << machine.s
