"""The options of a build, validated."""

from dataclasses import asdict, dataclass

from lbcc import limits
from lbcc.arguments import byte_size, shown, switch, whole_number, whole_pair
from lbcc.constraints.alphabet import DNA, Alphabet
from lbcc.constraints.parse import ConstraintKeywords
from lbcc.errors import UsageError

SCHEMES = ("auto", "subgraph", "split", "ranked", "dyck", "backward", "fixed")
DEFAULT_TABLE_BYTES = 4 << 20
# Odd, so that a lost frame changes the length tag; 257 cache lines, so that frames coded side by
# side fall in different cache sets.
DEFAULT_FRAME_BYTES = 16_449
DEFAULT_STRAND_LENGTH = 200


class BuildKeywords(ConstraintKeywords, total=False):
    scheme: str | None
    m: int | None
    max_m: int | None
    rate: str | tuple[int, int] | None
    max_table_bytes: int | str | None
    word_bits: int | None
    frame_bytes: int | str | None
    checksum: bool
    length: int | None
    prefix: str | None
    suffix: str | None


@dataclass(frozen=True)
class BuildOptions:
    """`s` is set only by a rate, which sets `m` too."""

    scheme: str = "auto"
    s: int | None = None
    m: int | None = None
    max_m: int | None = None
    max_table_bytes: int = DEFAULT_TABLE_BYTES
    word_bits: int = 64
    frame_bytes: int = DEFAULT_FRAME_BYTES
    checksum: bool = False
    length: int | None = None
    prefix: str = ""
    suffix: str = ""

    def keywords(self) -> dict[str, object]:
        """The keywords that differ from the defaults."""
        defaults = asdict(BuildOptions(scheme="fixed" if self.length else "auto"))
        keywords = {}
        for key, value in asdict(self).items():
            if key == "s" and value:
                keywords["rate"] = f"{self.s}/{self.m}"
            elif value != defaults[key] and not (key == "m" and self.s):
                keywords[key] = value
        return dict(keywords)


def parse_options(
    alphabet: Alphabet,
    *,
    scheme: object = None,
    m: object = None,
    max_m: object = None,
    rate: object = None,
    max_table_bytes: object = None,
    word_bits: object = None,
    frame_bytes: object = None,
    checksum: object = False,
    length: object = None,
    prefix: object = None,
    suffix: object = None,
) -> BuildOptions:
    if scheme not in (None, *SCHEMES):
        raise UsageError(f"--scheme must be one of {', '.join(SCHEMES)}, not {shown(scheme)}")
    scheme = str(scheme or "auto")
    if word_bits not in (None, 32, 64):
        raise UsageError(f"--word-bits must be 32 or 64, not {shown(word_bits)}")
    arithmetic = 32 if word_bits == 32 else 64
    budget = DEFAULT_TABLE_BYTES
    if max_table_bytes is not None:
        budget = byte_size("--max-table-bytes", max_table_bytes, limits.MAX_TABLE_BYTES)
    checksum = switch("--checksum", checksum)

    if length is not None or scheme == "fixed" or alphabet == DNA:
        stream_only = {
            f"--scheme {scheme}": None if scheme in ("auto", "fixed") else scheme,
            "--m": m,
            "--max-m": max_m,
            "--rate": rate,
            "--frame-bytes": frame_bytes,
            "--checksum": checksum or None,
        }
        _refuse(stream_only, "is for streams; --length and DNA build words of a fixed length")
        return _fixed_options(alphabet, budget, arithmetic, length, prefix, suffix)

    _refuse({"--prefix": prefix, "--suffix": suffix}, "is for fixed-length words; add --length")
    s, block, longest = _block_lengths(rate, m, max_m)
    frame = DEFAULT_FRAME_BYTES
    if frame_bytes is not None:
        frame = byte_size("--frame-bytes", frame_bytes, limits.MAX_FRAME_BYTES)
    return BuildOptions(scheme, s, block, longest, budget, arithmetic, frame, checksum)


def _refuse(flags: dict[str, object], reason: str) -> None:
    for flag, value in flags.items():
        if value is not None:
            raise UsageError(f"{flag} {reason}")


def _block_lengths(
    rate: object, m: object, max_m: object
) -> tuple[int | None, int | None, int | None]:
    s = None
    block = None if m is None else whole_number("--m", m, 1, limits.MAX_BLOCK)
    longest = None if max_m is None else whole_number("--max-m", max_m, 1, limits.MAX_BLOCK)
    if rate is not None:
        s, denominator = whole_pair("--rate", rate, "/", "5/6")
        if block not in (None, denominator):
            raise UsageError(f"--m {block} conflicts with --rate {s}/{denominator}")
        block = whole_number("the M of --rate S/M", denominator, 1, limits.MAX_BLOCK)
        whole_number("the S of --rate S/M", s, 1, limits.MAX_BLOCK)
    if block and longest and block > longest:
        raise UsageError(f"a block of {block} bits conflicts with --max-m {longest}")
    return s, block, longest


def _fixed_options(
    alphabet: Alphabet, budget: int, word_bits: int, length: object, prefix: object, suffix: object
) -> BuildOptions:
    if length is None and alphabet != DNA:
        raise UsageError("--scheme fixed needs --length, the bits in each word")
    length = DEFAULT_STRAND_LENGTH if length is None else length
    symbols = whole_number("--length", length, 1, limits.MAX_WORD_LENGTH)
    head = "" if prefix is None else alphabet.word("--prefix", prefix)
    foot = "" if suffix is None else alphabet.word("--suffix", suffix)
    if len(head) + len(foot) >= symbols:
        raise UsageError(
            f"--prefix and --suffix take {len(head) + len(foot):,} symbols "
            f"and leave none of --length {symbols} for data"
        )
    return BuildOptions(
        "fixed",
        max_table_bytes=budget,
        word_bits=word_bits,
        length=symbols,
        prefix=head,
        suffix=foot,
    )
