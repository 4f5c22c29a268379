"""This module tabulates a small encoder: the word and next state for each state and data block."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass

from lbcc.code import require_code
from lbcc.errors import UsageError
from lbcc.model.design import Design
from lbcc.record.coders import BlockCoder, Coder
from lbcc.record.moves import Moves, encoder_moves
from lbcc.support.arguments import shown

MAX_CELLS = 65_536

_LINE_LENGTH = 100
_LATEX_COLUMNS = 8
# A table is transposed if it has more data blocks than this, and more data blocks than states.
_MOST_BLOCKS_ACROSS = 16

Grid = list[list[str]]


@dataclass(frozen=True)
class EncoderTable:
    """This is the table of a finite-state encoder that maps `s` data bits to `m` coded bits."""

    name: str
    s: int
    m: int
    start: int
    words: list[list[str]]
    """`words[state][data]` is the word, as text of 0 and 1 in the order in which it is sent."""
    next_states: list[list[int]]

    def text(self) -> str:
        grid = self._for_a_page()
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        across = max(1, (_LINE_LENGTH - widths[0]) // (max(widths[1:]) + 3))
        padded = [list(map(str.ljust, row, widths)) for row in grid]
        panels = [self._caption]
        for header, *rows in _panels(padded, across):
            lines = [" | ".join(header), "-+-".join("-" * len(cell) for cell in header)]
            panels.append("\n".join(map(str.rstrip, [*lines, *map(" | ".join, rows)])))
        return "\n\n".join(panels) + "\n"

    def csv(self) -> str:
        output = io.StringIO()
        grid = self._grid(f"state (starts in {self.start})", "{}", always_next=True)
        csv.writer(output, lineterminator="\n").writerows(grid)
        return output.getvalue()

    def latex(self) -> str:
        panels = []
        for panel in _panels(self._for_a_page(), _LATEX_COLUMNS):
            opening = r"\begin{tabular}{|c||" + "c|" * (len(panel[0]) - 1) + "}"
            rows = [" & ".join(row) + r" \\ \hline" for row in panel]
            panels.append("\n  ".join([opening, r"\hline", *rows]) + "\n\\end{tabular}\n")
        return f"% {self._caption}\n" + "\n".join(panels)

    @property
    def _caption(self) -> str:
        states = len(self.words)
        where = f"{states} states, starting in state {self.start}" if states > 1 else "one state"
        return f"{self.name}: rate {self.s}/{self.m}, {where}"

    def _for_a_page(self) -> Grid:
        if 1 << self.s <= max(_MOST_BLOCKS_ACROSS, len(self.words)):
            return self._grid("State", "{}")
        return [list(row) for row in zip(*self._grid("Data", "State {}"), strict=True)]

    def _grid(self, corner: str, heading: str, always_next: bool = False) -> Grid:
        # In a spreadsheet, a bare word would lose its leading zeros.
        cell = "{} (to {})" if always_next or len(self.words) > 1 else "{}"
        grid = [[corner, *(f"{data:0{self.s}b}" for data in range(1 << self.s))]]
        for state, row in enumerate(zip(self.words, self.next_states, strict=True)):
            grid.append([heading.format(state), *map(cell.format, *row)])
        return grid


def _panels(grid: Grid, across: int) -> Iterator[Grid]:
    """Yield a wide grid in parts of at most `across` columns, each after the first column.

    A grid is split at a power of two, so that the data blocks of one part share their first bits.
    """
    across = len(grid[0]) if len(grid[0]) <= across + 1 else 1 << across.bit_length() - 1
    for first in range(1, len(grid[0]), across):
        yield [[row[0], *row[first : first + across]] for row in grid]


def encoder_table(code: Design) -> EncoderTable:
    """Return the table of a stream code's encoder."""
    require_code(code)
    coder = code.record.coder
    if not isinstance(coder, BlockCoder):
        raise UsageError(f"--scheme {code.scheme} computes its words, and has no table of states")
    if (cells := coder.encoder_states << coder.s) > MAX_CELLS:
        raise UsageError(
            f"the encoder's table has {cells:,} entries and the limit is {MAX_CELLS:,}; "
            "--scheme block, or --scheme split --edition 2, makes smaller encoders"
        )
    moves = encoder_moves(coder)
    words = [[f"{word:0{coder.m}b}" for word in row] for row in moves.words.tolist()]
    return EncoderTable(code.name, coder.s, coder.m, moves.start, words, moves.targets.tolist())


FORMATS = {"text": EncoderTable.text, "csv": EncoderTable.csv, "latex": EncoderTable.latex}


def show(code: Design, format: str = "text") -> str:
    """Return a small encoder's table in the format "text", "csv" or "latex".

    >>> from lbcc import build
    >>> print(show(build(rll="1:3", scheme="block", rate="1/2"), "csv"), end="")
    state (starts in 0),0,1
    0,00 (to 1),01 (to 0)
    1,10 (to 1),01 (to 0)
    """
    if not isinstance(format, str) or format not in FORMATS:
        raise UsageError(f"--format must be one of {', '.join(FORMATS)}, not {shown(format)}")
    return FORMATS[format](encoder_table(code))


def edge_count(coder: Coder) -> int | None:
    """Return the number of edges of the encoder, or None if it has no table of states."""
    return coder.encoder_states << coder.s if isinstance(coder, BlockCoder) else None


def moves_of(coder: Coder, most_edges: int) -> Moves | None:
    """Return the encoder's transitions, or None if it has no table or over `most_edges` edges."""
    if isinstance(coder, BlockCoder) and coder.encoder_states << coder.s <= most_edges:
        return encoder_moves(coder)
    return None
