"""This module validates the options of a build."""

from dataclasses import asdict, dataclass, replace

from lbcc.constraints.alphabet import DNA, Alphabet
from lbcc.constraints.keywords import ConstraintKeywords
from lbcc.errors import UsageError
from lbcc.support import limits
from lbcc.support.arguments import byte_size, shown, switch, whole_number, whole_pair

FIRST_EDITION_SCHEMES = ("auto", "subgraph", "split", "ranked", "dyck", "backward", "fixed")
SCHEMES = (*FIRST_EDITION_SCHEMES, "block", "arithmetic")
TABLE_SCHEMES = ("split", "block")
"""These code a block with a few table look-ups, and `--optimize speed` chooses among them."""
LATEST_EDITION = 2
DEFAULT_TABLE_BYTES = {"rate": 4 << 20, "speed": 16 << 10}
# Odd, so that a lost frame changes the length tag; 257 cache lines, so that frames coded side by
# side fall in different cache sets.
DEFAULT_FRAME_BYTES = 16_449
DEFAULT_STRAND_LENGTH = 200

_WHOLE_FRAME_SCHEMES = ("backward", "arithmetic")


class BuildKeywords(ConstraintKeywords, total=False):
    edition: int | None
    optimize: str | None
    scheme: str | None
    m: int | None
    max_m: int | None
    rate: str | tuple[int, int] | None
    max_lookahead: int | None
    max_table_bytes: int | str | None
    word_bits: int | None
    frame_bytes: int | str | None
    checksum: bool
    link: bool
    max_packet: int | None
    crc: int | None
    length: int | None
    prefix: str | None
    suffix: str | None
    free_primers: bool


@dataclass(frozen=True)
class BuildOptions:
    """`s` is set only by a rate, which sets `m` too."""

    edition: int = 1
    scheme: str = "auto"
    s: int | None = None
    m: int | None = None
    max_m: int | None = None
    max_lookahead: int | None = None
    max_table_bytes: int = DEFAULT_TABLE_BYTES["rate"]
    word_bits: int = 64
    frame_bytes: int | None = None
    """If this is None, the machine chooses the size."""
    checksum: bool = False
    link: bool = False
    max_packet: int = 256
    crc: int = 32
    length: int | None = None
    prefix: str = ""
    suffix: str = ""
    free_primers: bool = False
    optimize: str = "rate"

    @property
    def later_flag(self) -> str | None:
        """Return a flag among these options that edition 1 lacks, if there is one."""
        flags = {
            f"--scheme {self.scheme}": self.scheme not in FIRST_EDITION_SCHEMES,
            "--max-lookahead": self.max_lookahead is not None,
            "--link": self.link,
            "--optimize speed": self.optimize == "speed",
            "--free-primers": self.free_primers,
        }
        return next((flag for flag, given in flags.items() if given), None)

    def keywords(self) -> dict[str, object]:
        """Return the keywords that differ from the defaults."""
        defaults = BuildOptions(2 if self.later_flag else 1, "fixed" if self.length else "auto")
        defaults = replace(defaults, max_table_bytes=DEFAULT_TABLE_BYTES[self.optimize])
        keywords: dict[str, object] = {}
        for key, value in asdict(self).items():
            if key == "s" and value:
                keywords["rate"] = f"{self.s}/{self.m}"
            elif value != getattr(defaults, key) and not (key == "m" and self.s):
                keywords[key] = value
        return keywords


def parse_options(
    alphabet: Alphabet, given: dict[str, object], later_rule: str | None = None
) -> BuildOptions:
    """`later_rule` is a constraint's flag that edition 1 lacks, if one was used."""
    given = {key: value for key, value in given.items() if value is not None}
    for key in ("checksum", "link", "free_primers"):
        if not switch(_flag(key), given.get(key, False)):
            given.pop(key, None)
    options = _shared(given)
    if "length" in given or options.scheme == "fixed" or alphabet == DNA:
        options = _for_words(options, given, alphabet)
    else:
        _refuse(given, "prefix suffix free_primers", "is for fixed-length words; add --length")
        options = _with_blocks(options, given)
        options = _for_link(options, given) if "link" in given else _for_messages(options, given)
    return _with_edition(options, given, later_rule or options.later_flag)


def _flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def _refuse(given: dict[str, object], keywords: str, reason: str) -> None:
    for keyword in keywords.split():
        if keyword in given:
            raise UsageError(f"{_flag(keyword)} {reason}")


def _number(given: dict[str, object], keyword: str, lowest: int, highest: int) -> int | None:
    if keyword not in given:
        return None
    return whole_number(_flag(keyword), given[keyword], lowest, highest)


def _one_of(given: dict[str, object], keyword: str, values: tuple[int, ...], default: int) -> int:
    value = given.get(keyword, default)
    if value not in values or isinstance(value, bool):
        listed = f"{', '.join(map(str, values[:-1]))} or {values[-1]}"
        raise UsageError(f"{_flag(keyword)} must be {listed}, not {shown(value)}")
    return values[values.index(value)]


def _shared(given: dict[str, object]) -> BuildOptions:
    scheme = given.get("scheme", "auto")
    if scheme not in SCHEMES:
        raise UsageError(f"--scheme must be one of {', '.join(SCHEMES)}, not {shown(scheme)}")
    goal = given.get("optimize", "rate")
    if goal != "rate" and goal != "speed":
        raise UsageError(f"--optimize must be rate or speed, not {shown(goal)}")
    if goal == "speed" and scheme not in ("auto", *TABLE_SCHEMES):
        raise UsageError(
            f"--scheme {scheme} conflicts with --optimize speed, which takes split or block"
        )
    budget = given.get("max_table_bytes", DEFAULT_TABLE_BYTES[str(goal)])
    return BuildOptions(
        optimize=str(goal),
        scheme=str(scheme),
        max_lookahead=_number(given, "max_lookahead", 0, limits.MAX_BLOCK),
        max_table_bytes=byte_size("--max-table-bytes", budget, limits.MAX_TABLE_BYTES),
        word_bits=_one_of(given, "word_bits", (32, 64), BuildOptions.word_bits),
    )


def _with_blocks(options: BuildOptions, given: dict[str, object]) -> BuildOptions:
    if options.scheme in _WHOLE_FRAME_SCHEMES:
        reason = f"conflicts with --scheme {options.scheme}, whose decoder needs a whole frame"
        _refuse(given, "link max_lookahead", reason)
    if options.scheme == "arithmetic":
        _refuse(given, "m max_m rate", "conflicts with --scheme arithmetic, which has no blocks")
    s, m = None, _number(given, "m", 1, limits.MAX_BLOCK)
    longest = _number(given, "max_m", 1, limits.MAX_BLOCK)
    if "rate" in given:
        s, denominator = whole_pair("--rate", given["rate"], "/", "5/6")
        if m not in (None, denominator):
            raise UsageError(f"--m {m} conflicts with --rate {s}/{denominator}")
        m = whole_number("the M of --rate S/M", denominator, 1, limits.MAX_BLOCK)
        whole_number("the S of --rate S/M", s, 1, limits.MAX_BLOCK)
    if m and longest and m > longest:
        raise UsageError(f"a block of {m} bits conflicts with --max-m {longest}")
    return replace(options, s=s, m=m, max_m=longest)


def _for_messages(options: BuildOptions, given: dict[str, object]) -> BuildOptions:
    _refuse(given, "max_packet crc", "is for packets; add --link")
    frame = None
    if "frame_bytes" in given:
        frame = byte_size("--frame-bytes", given["frame_bytes"], limits.MAX_FRAME_BYTES)
    return replace(options, frame_bytes=frame, checksum="checksum" in given)


def _for_link(options: BuildOptions, given: dict[str, object]) -> BuildOptions:
    _refuse(given, "frame_bytes checksum", "is for messages; --link has --max-packet and --crc")
    longest = _number(given, "max_packet", 0, limits.MAX_PACKET_BYTES)
    return replace(
        options,
        link=True,
        max_packet=options.max_packet if longest is None else longest,
        crc=_one_of(given, "crc", (8, 16, 32), options.crc),
    )


def _for_words(options: BuildOptions, given: dict[str, object], alphabet: Alphabet) -> BuildOptions:
    reason = "is for streams; --length and DNA build words of a fixed length"
    if options.scheme not in ("auto", "fixed"):
        raise UsageError(f"--scheme {options.scheme} {reason}")
    if options.optimize == "speed":
        raise UsageError(f"--optimize speed {reason}")
    _refuse(given, "m max_m rate frame_bytes checksum link max_packet crc", reason)
    if "length" not in given and alphabet != DNA:
        raise UsageError("--scheme fixed needs --length, the bits in each word")
    length = _number(given, "length", 1, limits.MAX_WORD_LENGTH) or DEFAULT_STRAND_LENGTH
    prefix, suffix = (alphabet.word(_flag(key), given.get(key, "")) for key in ("prefix", "suffix"))
    if len(prefix + suffix) >= length:
        raise UsageError(
            f"--prefix and --suffix take {len(prefix + suffix):,} symbols "
            f"and leave none of --length {length} for data"
        )
    if not prefix + suffix:
        _refuse(given, "free_primers", "needs --prefix or --suffix")
    return replace(
        options,
        scheme="fixed",
        length=length,
        prefix=prefix,
        suffix=suffix,
        free_primers="free_primers" in given,
    )


def _with_edition(
    options: BuildOptions, given: dict[str, object], later: str | None
) -> BuildOptions:
    edition = _one_of(given, "edition", (1, LATEST_EDITION), 2 if later else 1)
    if edition == 1 and later:
        raise UsageError(f"{later} needs edition 2, and conflicts with --edition 1")
    if edition == 1 and options.frame_bytes == DEFAULT_FRAME_BYTES:
        # Every code of edition 1 has this frame anyway, and its name must not depend on spelling.
        return replace(options, frame_bytes=None)
    return replace(options, edition=edition)
