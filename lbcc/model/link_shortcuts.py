"""These tables make a link's firmware faster and change no bit. Each is added where it fits."""

from contextlib import suppress

import numpy as np

from lbcc.errors import ProofError
from lbcc.proof.shortcuts import marker_fits, sync_words
from lbcc.proof.sliding import graph_states
from lbcc.record.coders import BlockCoder, SlidingCoder
from lbcc.record.framings import Crc, Shortcuts
from lbcc.record.strict import StrictDecoder, strict_decoder
from lbcc.record.tables import Table, Tables, by_name

# However large the budget is, they add no more than this. A table code gets less, since the loops
# of its buffer calls take flash too, and more of it without a strict decoder.
_MOST_FOR_COUNTS, _MOST_IF_STRICT, _MOST_OTHERWISE = 1_300, 720, 500
# A filter for a shorter marker would let most bytes through.
_SHORTEST_FILTERED = 10
# A strict decoder's step and its sum must fit in the firmware's narrowest arithmetic.
_STRICT_BITS = 32
# A shortcut must not be the one table that an AVR cannot hold.
_LARGEST_ON_AVR = 32_767


def shortcuts_for(
    coder: BlockCoder, own: Tables, marker: str, crc: Crc, lsb_first: bool, room: int
) -> Shortcuts:
    """Take the tables in the order of their gain for each byte, while `room` bytes allow."""
    chosen: dict[str, Table] = {}

    def add(table: Table) -> bool:
        tables = chosen | by_name(table)
        most = _MOST_IF_STRICT if "strict_steps" in tables else _MOST_OTHERWISE
        most = min(room, _MOST_FOR_COUNTS if coder.cuts_words else most)
        if fits := Shortcuts(tables, None, None).added_bytes(coder, own) <= most:
            chosen[table.name] = table
        return fits

    words = place = None
    if isinstance(coder, SlidingCoder) and (strict := strict_decoder(coder)):
        steps = _strict_steps(strict)
        bits = max(steps.bits, ((coder.lookahead or 0) + 1) * coder.s)
        if bits <= _STRICT_BITS and steps.array.nbytes <= _LARGEST_ON_AVR:
            add(steps)
    if lsb_first:
        add(Table.of("reversals", [int(f"{nibble:04b}"[::-1], 2) for nibble in range(16)]))
    if isinstance(coder, SlidingCoder):
        with suppress(ProofError):  # The walks need not meet.
            table = _row_states(coder)
            needed = sync_words(coder, table.ints)
            words = needed if add(table) else None
    if len(marker) >= _SHORTEST_FILTERED:
        best = min(range(8), key=lambda at: int(marker_fits(marker, at).sum()))
        if add(Table.of("marker_filter", marker_fits(marker, best), reader="decoder")):
            place = best
    add(Table.of("crc_bytes", [crc.shifted(byte, 8) for byte in range(256)], crc.mask))
    return Shortcuts(chosen, words, place)


def _row_states(coder: SlidingCoder) -> Table:
    """Give each state of the encoder the first graph state that it is found with."""
    rows, states, _ = graph_states(coder)
    first = np.unique(rows, return_index=True)[1]
    return Table.of("row_states", states[first], coder.states, reader="encoder")


def _strict_steps(strict: StrictDecoder) -> Table:
    count = len(strict.contexts)
    steps = strict.addends << count.bit_length() | strict.following % (count + 1)
    return Table.of("strict_steps", steps, reader="decoder")
