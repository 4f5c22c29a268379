"""Finding the symbol of a prefix or a suffix that no valid word can have."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lbcc.constraints.constraint import Constraint
from lbcc.errors import GraphTooLargeError, NoCodeError
from lbcc.graphs.graph import Graph
from lbcc.limits import MAX_CODE_STATES
from lbcc.schemes.fixed_corridor import FREE, weights_possible
from lbcc.schemes.fixed_trellis import Layout


def refuse_impossible(constraint: Constraint, layout: Layout) -> None:
    """Raise NoCodeError if the constraint itself provably leaves no word with this layout."""
    pattern = layout.prefix + FREE * layout.body + layout.suffix
    possible = _judge(constraint)
    if possible(pattern):
        return

    def first(count: int) -> str:
        return pattern[:count].ljust(layout.length, FREE)

    # The fewest symbols from the left that already rule out every word.
    counts = [0, *(place + 1 for place, letter in enumerate(pattern) if letter != FREE)]
    count = counts[bisect_left(counts, True, key=lambda count: not possible(first(count)))]
    singles = (replace(constraint, rules=(rule,)) for rule in constraint.rules)
    broken = next((single for single in singles if not _judge(single)(first(count))), constraint)
    unit = layout.alphabet.unit
    if not count:
        raise NoCodeError(f"no word of {layout.length} {unit} obeys: {broken.describe()}")
    flag, place = "--prefix", count - 1
    if count > len(layout.prefix):
        flag, place = "--suffix", place - len(layout.prefix) - layout.body
    raise NoCodeError(
        f"{flag} cannot satisfy the constraint at its {unit[:-1]} {place} (counting from 0): "
        f"{broken.describe()}"
    )


def _judge(constraint: Constraint) -> Callable[[str], bool]:
    """A test that fails only for patterns that no valid word matches."""
    alphabet = constraint.alphabet

    def graphs(part: Constraint) -> list[Graph]:
        try:
            return [part.graph(MAX_CODE_STATES)]
        except GraphTooLargeError:
            return []

    if whole := graphs(constraint):
        return lambda pattern: _has_path(whole[0], alphabet.letters, pattern)
    parts = [it for rule in constraint.rules for it in graphs(replace(constraint, rules=(rule,)))]
    return lambda pattern: (
        all(_has_path(part, alphabet.letters, pattern) for part in parts)
        and weights_possible(constraint.rules, alphabet, pattern)
    )


def _has_path(graph: Graph, letters: str, pattern: str) -> bool:
    reached = np.arange(graph.states) == 0
    for letter in pattern:
        targets = (
            graph.next[reached] if letter == FREE else graph.next[reached, letters.index(letter)]
        )
        padded = np.zeros(graph.states + 1, dtype=np.bool_)
        padded[targets] = True
        reached = padded[:-1]
    return bool(reached.any())
