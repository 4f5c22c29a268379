"""What an arithmetic code can be asked for."""

from dataclasses import dataclass

from lbcc.constraints.alphabet import BINARY
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.run_length import RunLength
from lbcc.constraints.running_sum import RunningSum
from lbcc.constraints.window import Window
from lbcc.errors import NoCodeError
from lbcc.model.options import DEFAULT_FRAME_BYTES, BuildOptions
from lbcc.searches.editions import Arithmetic
from lbcc.support.limits import MAX_FRAME_BYTES

_WIRES = ("plain", "lsb")


@dataclass(frozen=True)
class Request:
    window: Window
    span: int | None
    longest_run: int | None
    table_bytes: int
    frame_bytes: int
    limits: Arithmetic

    @classmethod
    def of(cls, constraint: Constraint, options: BuildOptions, limits: Arithmetic) -> "Request":
        """Raises NoCodeError for a constraint that the scheme does not serve."""
        windows = constraint.rules_of(Window)
        spans = [rule.span for rule in constraint.rules_of(RunningSum)]
        runs = [rule.longest for rule in constraint.rules_of(RunLength)]
        served = len(windows + spans + runs) == len(constraint.rules)
        if constraint.alphabet != BINARY or len(windows) != 1 or not served:
            raise NoCodeError(
                "--scheme arithmetic serves one window of bits, alone or with --rds and --max-run"
            )
        if constraint.wire.name not in _WIRES:
            raise NoCodeError(
                f"--scheme arithmetic serves --wire {' and '.join(_WIRES)}, "
                f"not {constraint.wire.name}"
            )
        if windows[0].ell == 1:
            raise NoCodeError("--scheme arithmetic needs a window of two bits or more")
        frame_bytes = options.frame_bytes or _default_frame_bytes(windows[0].ell, limits)
        span, run = min(spans, default=None), min(runs, default=None)
        return cls(windows[0], span, run, options.max_table_bytes, frame_bytes, limits)


def _default_frame_bytes(ell: int, limits: Arithmetic) -> int:
    """The path home takes about 2ℓ bits, which is 0.06% of this. It is odd, as are its lines."""
    line = limits.frame_line_bytes
    lines = min(limits.frame_lines_per_ell * ell | 1, MAX_FRAME_BYTES // line - 1)
    return max(lines * line + 1, DEFAULT_FRAME_BYTES)
