"""From a user's keywords or flags to a constraint."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TypedDict

from lbcc import limits
from lbcc.arguments import pair, shown, switch, whole_number, whole_pair
from lbcc.constraints.alphabet import BINARY, DNA, Alphabet, reverse_complement
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.motifs import Motifs
from lbcc.constraints.rule import Rule
from lbcc.constraints.run_length import RunLength
from lbcc.constraints.running_sum import RunningSum
from lbcc.constraints.strong import Strong
from lbcc.constraints.window import Window
from lbcc.errors import UsageError


class ConstraintKeywords(TypedDict, total=False):
    """The keywords that every library call about a constraint passes on."""

    ell: int | None
    delta: int | None
    strong: bool
    weight: str | tuple[int, int] | None
    gc: str | tuple[float, float] | None
    rds: int | None
    max_run: int | None
    forbid: str | Sequence[str] | None
    dna: bool


def parse_constraint(
    *,
    ell: int | None = None,
    delta: int | None = None,
    strong: bool = False,
    weight: str | tuple[int, int] | None = None,
    gc: str | tuple[float, float] | None = None,
    rds: int | None = None,
    max_run: int | None = None,
    forbid: str | Sequence[str] | None = None,
    dna: bool = False,
) -> Constraint:
    alphabet = DNA if switch("--dna", dna) or gc is not None else BINARY
    rules: list[Rule] = []
    if switch("--strong", strong) and delta is None:
        raise UsageError("--strong needs --ell and --delta")
    if any(value is not None for value in (ell, delta, weight, gc)):
        rules += _windows(ell, delta, strong, weight, gc)
    if rds is not None:
        rules.append(RunningSum(whole_number("--rds", rds, 1, limits.MAX_SPAN)))
    if max_run is not None:
        rules.append(RunLength(whole_number("--max-run", max_run, 1, limits.MAX_RUN)))
    if forbid not in (None, [], ()):
        rules.append(_motifs(forbid, alphabet))
    if not rules and alphabet != DNA:
        raise UsageError("name a constraint, such as --ell 6 --delta 1")
    return Constraint(alphabet, tuple(rules))


def _windows(ell: object, delta: object, strong: bool, weight: object, gc: object) -> list[Rule]:
    bands = {"--delta": delta, "--weight": weight, "--gc": gc}
    given = [flag for flag, value in bands.items() if value is not None]
    if not given:
        raise UsageError("--ell needs a band: add --delta, --weight or --gc")
    if len(given) > 1:
        raise UsageError(f"{given[0]} and {given[1]} conflict: each sets the window's band")
    if ell is None:
        raise UsageError(f"{given[0]} needs --ell, the length of the window")
    length = whole_number("--ell", ell, 1, limits.MAX_ELL)
    if weight is not None:
        return [_weight_band(length, weight)]
    if gc is not None:
        return [_percent_band(length, gc)]
    if length % 2:
        raise UsageError(f"--delta needs an even --ell, not {length}; use --weight LO:HI instead")
    slack = whole_number("--delta", delta, 1, limits.MAX_ELL)
    if strong:
        return [Strong(length, slack)]
    return [Window(length, max(length // 2 - slack, 0), min(length // 2 + slack, length))]


def _weight_band(ell: int, weight: object) -> Window:
    low, high = whole_pair("--weight", weight, ":", "2:4")
    if low > high:
        raise UsageError(f"--weight {low}:{high} is an empty band: LO is above HI")
    if high > ell:
        raise UsageError(f"--weight {low}:{high} goes past the window's length, {ell}")
    return Window(ell, low, high)


def _percent_band(ell: int, gc: object) -> Window:
    lowest, highest = pair("--gc", gc.replace("%", "") if isinstance(gc, str) else gc, ":", "40:60")
    if Fraction(highest) > 100:
        raise UsageError(f"--gc {lowest}:{highest} goes past 100 percent")
    low, high = math.ceil(Fraction(lowest) * ell / 100), math.floor(Fraction(highest) * ell / 100)
    if low > high:
        raise UsageError(
            f"--gc {lowest}:{highest} is an empty band: "
            f"no count of {ell} bases lies between those percentages (40:60 is 40% to 60%)"
        )
    return Window(ell, low, high)


def _motifs(forbid: object, alphabet: Alphabet) -> Motifs:
    texts = [forbid] if isinstance(forbid, str) else forbid
    if not isinstance(texts, list | tuple):
        raise UsageError(f"--forbid takes a word or a list of words, not {shown(forbid)}")
    if len(texts) > limits.MAX_MOTIFS:
        raise UsageError(f"--forbid takes at most {limits.MAX_MOTIFS} words, not {len(texts):,}")
    words = {alphabet.word("--forbid", text) for text in texts}
    for word in words:
        whole_number("the length of a --forbid word", len(word), 1, limits.MAX_MOTIF_LENGTH)
    if alphabet == DNA:
        words |= {reverse_complement(word) for word in words}
    return Motifs(tuple(sorted(words)))
