"""This is the view of the fast module, NAME_fast.py, and of its library's source, NAME_host.c."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lbcc.record.coders import ArithmeticCoder, CountsCoder, RankCoder
from lbcc.record.framings import Crc, Messages, Packets, Words
from lbcc.record.record import FORMS, Record
from lbcc.record.tables import Table, c_type
from lbcc.support.limits import MAX_THREADS
from lbcc.targets.emit import Target, View, emit_text
from lbcc.targets.firmware import FIRMWARE
from lbcc.targets.native.kernels.choice import chosen_kernels, kernel_view
from lbcc.targets.native.kernels.kernel import Kernel
from lbcc.targets.native.keyed_odds import keyed_odds
from lbcc.targets.native.plain import link_pieces, plain_tables
from lbcc.targets.native.sums import NEAREST_CACHE_BYTES, Sums, most_blocks
from lbcc.targets.python import module_of

LEAST_SHARE_BYTES = 128 << 10
"""A thread is given at least this much of a message."""

# templates/native/basics.c.j2 makes the same noise and the same digest.
_NOISE_FACTOR = 6364136223846793005
_KNOWN_BYTES, _KNOWN_FRAMES = 2_000, 16
_LONGEST_GAP = 8
_LITERAL_ENTRIES = 12

# A link's receiver needs room for two blocks that it is unsure of, and for a store of eight bytes.
_SLACK_BYTES = 32
_TRIAL_BYTES = 256
_LINK_LANES = 4


def _view(record: Record) -> View:
    framing, coder = record.framing, record.coder
    view: View = {
        "max_threads": MAX_THREADS,
        "noise_factor": _NOISE_FACTOR,
        "digest": _digest,
        "string_lines": _string_lines,
        "uint": lambda largest, least_bits=8: c_type(max(int(largest), (1 << least_bits) - 1)),
    }
    if isinstance(framing, Packets):
        return view | _link_view(framing) | _crc_view(framing.crc)
    if isinstance(framing, Words):
        return view | _words_view(record)
    view |= _messages_view(record, framing) | _crc_view(Crc(32))
    if isinstance(coder, ArithmeticCoder):
        return view | _arithmetic_view(coder)
    view |= kernel_view(chosen_kernels(record))
    if isinstance(coder, RankCoder):
        view |= {"plain": plain_tables(coder), "pieces": plain_tables(coder).pieces}
    return view


NATIVE = Target(
    "the fast module",
    FORMS,
    {"_host.c": "native/{}/host.c.j2", "_fast.py": "native/{}/fast.py.j2"},
    _view,
)


def native_files(record: Record, kernels: Sequence[Kernel[Any]] | None = None) -> dict[str, str]:
    """Return the fast module and all that its library needs. Tests choose their own `kernels`."""
    files = emit_text(NATIVE, record, **({} if kernels is None else kernel_view(kernels)))
    return files if record.carries == "messages" else emit_text(FIRMWARE, record) | files


def _digest(entries: ArrayLike) -> int:
    """Each entry counts an odd number of times, so no single wrong one can hide modulo 2^64."""
    flat = np.ravel(entries).astype(np.uint64)
    return int((flat * np.arange(1, 2 * len(flat), 2, dtype=np.uint64)).sum(dtype=np.uint64))


def _string_lines(table: Table) -> str:
    """Return the entries as a C string whose characters are as wide as they are."""
    opening = "    " + {8: "", 16: "u", 32: "U"}[table.bits] + '"'
    starts = range(0, table.entries.size, _LITERAL_ENTRIES)
    lines = (tuple(table.entries[at : at + _LITERAL_ENTRIES].tolist()) for at in starts)
    return "\n".join(opening + "\\x%x" * len(line) % line + '"' for line in lines)


def _link_view(link: Packets) -> View:
    view: View = {
        "lanes": _LINK_LANES,
        "lane_bytes": (link.longest_bits + link.unit_bits) // 8 + 4 * _SLACK_BYTES,
        "slack_bytes": _SLACK_BYTES,
        "trial_bytes": min(link.max_packet, _TRIAL_BYTES),
    }
    if isinstance(link.coder, CountsCoder):
        view |= {"plain": plain_tables(link.coder), "pieces": link_pieces(link.coder)}
    else:
        coder = link.coder
        sent = most_blocks(coder, coder.encoder_states, coder.s, NEAREST_CACHE_BYTES) or 1
        view |= {"sent_blocks": sent, "sums": Sums.of(coder, NEAREST_CACHE_BYTES)}
    return view


def _messages_view(record: Record, messages: Messages) -> View:
    """When the library loads, it checks itself against what NAME.py makes of random bytes."""
    data, seed = bytearray(), 0
    for _ in range(min(_KNOWN_BYTES, _KNOWN_FRAMES * messages.frame_bytes)):
        seed = (seed * _NOISE_FACTOR + 1) % 2**64
        data.append(seed >> 56)
    coded = np.frombuffer(module_of(record).encode(data), np.uint8)
    return {
        "known": {"size": len(data), "coded_size": len(coded), "digest": _digest(coded)},
        "least_share_bytes": LEAST_SHARE_BYTES,
    }


def _crc_view(crc: Crc) -> View:
    """The factors are x^544 and x^480 modulo the polynomial, each as 33 reflected bits.

    A CRC of fewer than 32 bits is one of 32 bits whose polynomial has a power of x as a factor.
    """
    factors = [crc.shifted(1 << 31, power) << 1 for power in (512 + 32, 512 - 32)]
    return {"polynomial": crc.polynomial, "fold_factors": factors}


def _arithmetic_view(coder: ArithmeticCoder) -> View:
    """The source lists the odds in ranges of keys, without the long gaps between those."""
    keyed = keyed_odds(coder)
    pairs = keyed.pairs.astype("<u2", copy=False).view("<u4").ravel()
    used = np.flatnonzero(pairs)
    breaks = np.flatnonzero(np.diff(used) > _LONGEST_GAP)
    ranges = np.stack([used[np.append(0, breaks + 1)], used[np.append(breaks, -1)] + 1], axis=1)
    listed = np.concatenate([pairs[start:end] for start, end in ranges.tolist()])
    return {"keyed": keyed, "ranges": ranges, "listed": listed}


def _words_view(record: Record) -> View:
    letters, tables = record.alphabet.letters, record.tables
    symbols = np.full(256, len(letters))
    symbols[list(letters.encode())] = range(len(letters))
    targets = tables["columns"].array[tables["next"].array]
    return {
        "native_symbols": Table.of("native_symbols", symbols),
        "native_targets": Table.of("native_targets", targets),
    }
