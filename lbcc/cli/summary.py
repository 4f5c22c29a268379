"""This module describes a code, as text and as JSON."""

import math
from dataclasses import asdict
from functools import lru_cache

from lbcc.model.design import Design
from lbcc.model.link import Link
from lbcc.model.options import TABLE_SCHEMES
from lbcc.record.framings import Messages

_AS_GOOD_AS_KNOWN = 1e-5
_WEAK_CRC = "with CRC-8, noise gives false packets, most of them empty; prefer --crc 16 or 32"


def document_of(code: Design) -> dict[str, object]:
    return {
        "name": code.name,
        "constraint": code.constraint.keywords(),
        "scheme": code.scheme,
        "s": code.s,
        "m": code.m,
        "rate": code.rate,
        "capacity": code.capacity,
        "capacity_bounds": list(capacity_bounds(code)),
        "stricter": code.stricter and asdict(code.stricter),
        "table_bytes": code.table_bytes,
        "lookahead": code.lookahead,
        "encoder_states": code.encoder_states,
        "decoder_window": code.decoder_window,
        "error_spread_bits": code.spread and code.spread.bits,
        "table_lookup": code.scheme in TABLE_SCHEMES,
        "edition": code.options.edition,
        **({"wire_rate": code.wire_rate} if code.wire_rate != code.rate else {}),
        **(_link_keys(code.link) if code.link else {}),
        "fingerprint": code.fingerprint,
    }


def _link_keys(link: Link) -> dict[str, object]:
    return {
        "link": True,
        "max_packet": link.max_packet,
        "crc": link.crc.bits,
        "marker": link.marker,
        "idle_bits": link.idle_bits,
        "packet_bits": link.packet_bits(link.max_packet),
    }


def lines_of(code: Design) -> list[tuple[str, str]]:
    primers = [("prefix", code.options.prefix), ("suffix", code.options.suffix)]
    lines = [("constraint", code.constraint.describe()), *(it for it in primers if it[1])]
    if code.options.free_primers:
        lines.append(("", "a violation that lies wholly inside a primer is excused"))
    lines.append(("rate", _rate(code)))
    if code.wire_rate != code.rate:
        lines.append(("", f"{code.wire_rate:.4f} on the wire, start and stop bits included"))
    if stricter := code.stricter:
        note = f"built for a stricter constraint: {stricter.description}"
        if stricter.capacity is not None:
            note += f" (its own capacity is {stricter.capacity:.6f})"
        lines.append(("note", note))
        if stricter.exact_table_bytes:
            lines.append(("", f"--max-table-bytes {stricter.exact_table_bytes} would avoid that"))
    return [
        *lines,
        ("scheme", _scheme(code)),
        *_speed_lines(code),
        *_FRAMING_LINES[code.carries](code),
        ("tables", f"at most {code.table_bytes:,} bytes"),
        ("fingerprint", code.fingerprint),
    ]


def verilog_summary(code: Design) -> tuple[dict[str, object], list[tuple[str, str]]]:
    """Return the keys and the lines that `--verilog` adds. This may search for a faster code."""
    from lbcc.searches.alternatives import alternative
    from lbcc.targets.verilog.view import missing_proof, pace_of

    keys: dict[str, object] = {**pace_of(code.record)}
    lines = [("verilog", _verilog_pace(code))]
    if code.scheme not in TABLE_SCHEMES:
        faster, _ = alternative(code, optimize="speed") or (None, None)
        keys["optimize_speed"] = faster and {"s": faster.s, "m": faster.m, **pace_of(faster.record)}
        if faster:
            rate = f"the rate {faster.s}/{faster.m} = {faster.rate:.4f}"
            lines.append(("", f"--optimize speed would give {rate}, where {_verilog_pace(faster)}"))
        else:
            lines.append(("", "--optimize speed finds no code for this constraint"))
    reason = missing_proof(code.record)
    keys["verilog_proof"] = reason is None
    sender = "transmitter" if code.link else "encoder"
    proof = f"yosys can prove that the {sender} obeys the constraint"
    return keys, [*lines, ("", f"it has no proof for yosys, because {reason}" if reason else proof)]


def _verilog_pace(code: Design) -> str:
    from lbcc.targets.verilog.view import pace_of

    (clocks,) = pace_of(code.record).values()
    unit, bits = ("coded byte", 8 * code.rate) if code.link else ("block", code.s)
    return f"a {unit} takes {counted(clocks, 'clock')} ({bits / clocks:.2f} data bits a clock)"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


@lru_cache(maxsize=1)
def capacity_bounds(code: Design) -> tuple[float, float]:
    """Return true bounds on the capacity. Where the build did not find it, this takes a while."""
    if code.capacity is not None:
        return code.capacity, code.capacity
    from lbcc.analysis.capacities import capacity_of_constraint  # most builds need not wait for it

    bounds = capacity_of_constraint(code.constraint, thorough=False)
    # A stream code's own rate is a lower bound too. Short words can pass the long-run limit.
    return max(bounds.lower, 0 if code.carries == "words" else code.rate), bounds.upper


def _rate(code: Design) -> str:
    rate = f"{code.s}/{code.m} = {code.rate:.4f}"
    if code.body < code.m:
        rate += f"; between the primers {code.s / code.body:.4f}"
    lower, upper = capacity_bounds(code)
    least = code.s / code.body / upper if upper else math.inf
    if upper - lower < _AS_GOOD_AS_KNOWN:
        capacity = f"{upper:.6f}" if code.capacity else f"{upper:.4f}"
        share = f"{least:.2%} of the capacity, {capacity}" if upper else "though the capacity is 0"
    else:
        percent = math.floor(1000 * least) / 10
        share = f"at least {percent}% of the capacity, which is from {lower:.4f} to {upper:.4f}"
    return f"{rate}, {share}" + " (short words can pass that long-run limit)" * (least > 1)


def _scheme(code: Design) -> str:
    scheme = code.scheme
    if code.lookahead is not None:
        blocks = f"a look-ahead of {counted(code.lookahead, 'block')}"
        scheme += f", with {blocks if code.lookahead else 'no look-ahead'}"
    if code.encoder_states is not None:
        scheme += f"; the encoder has {counted(code.encoder_states, 'state')}"
    return scheme


def _speed_lines(code: Design) -> list[tuple[str, str]]:
    if code.carries == "words":
        return []
    if code.scheme in TABLE_SCHEMES:
        return [("speed", "fast on a small processor: a block takes a few table look-ups")]
    cost = "a whole frame to decode" if code.machine.form == "table" else "a step for each bit"
    return [("speed", f"it takes {cost}; --optimize speed finds a code of table look-ups")]


def _message_lines(code: Design) -> list[tuple[str, str]]:
    spread = f"one wrong bit can spoil its whole frame, of {code.frame_bytes:,} data bytes"
    spread += " (see --scheme block)" * (code.encoder_states is not None)
    if code.spread:
        spread = (
            f"the decoder's window is {counted(code.spread.blocks, 'block')}, so with --lenient "
            f"one wrong bit spoils at most {counted(code.spread.bits, 'data bit')} in a row"
        )
    unseen = "damage can go unseen without --checksum, and none is corrected"
    if code.options.checksum:
        unseen = "the checksum detects almost all damage, but none is corrected"
    messages = code.record.framing
    assert isinstance(messages, Messages)
    empty = messages.coded_size(messages.trailer_bytes)
    return [
        ("damage", spread),
        ("", unseen),
        ("overhead", f"an empty message takes {counted(empty, 'coded byte')}"),
    ]


def _link_lines(code: Design) -> list[tuple[str, str]]:
    link = code.link
    assert link
    sizes = sorted({min(16, link.max_packet), link.max_packet})
    costs = ", ".join(f"{counted(n, 'byte')} in {link.packet_bits(n):,} bits" for n in sizes)
    return [
        ("marker", f"{link.marker}; an idle line repeats it every {link.idle_bits} bits"),
        ("packets", f"with their CRC-{link.crc.bits} and marker: {costs}"),
        ("damage", "one wrong bit costs its packet, or the two that its marker joins"),
        ("", f"about 1 damaged packet in 2^{link.crc.bits} goes unseen, and none is corrected"),
        *[("warning", _WEAK_CRC)] * (link.crc.bits == 8),
    ]


def _word_lines(code: Design) -> list[tuple[str, str]]:
    symbol = code.constraint.alphabet.unit[:-1]
    return [
        ("damage", f"one wrong {symbol} can spoil its whole word, and can go unseen in it"),
        ("", "lbcc encode gives each word a checksum, and with --redundancy repairs damage"),
    ]


_FRAMING_LINES = {"messages": _message_lines, "packets": _link_lines, "words": _word_lines}
