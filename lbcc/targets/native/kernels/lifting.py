"""The lifted ranks that the decoders of counts add up; templates/native/kernels/lifting.c.j2."""

from lbcc.record.coders import CountsCoder, RankCoder


def lifted_bound(coder: RankCoder) -> int | None:
    """More than any lifted rank, of a sound word or not; None if the coder has none."""
    if not isinstance(coder, CountsCoder) or coder.backward:
        return None
    heaviest, weights = coder.bias + 1, coder.weights.astype(object)
    lifted = coder.counts[-1].astype(object) + (heaviest - weights) * coder.radix
    return max(int(lifted.max()), heaviest * coder.radix) + 2 * heaviest + 1


def has_small_bias(coder: RankCoder) -> bool:
    """Whether a sound rank >> s is the offset or one more."""
    return int(coder.weights.max()) ** 2 <= 1 << coder.s
