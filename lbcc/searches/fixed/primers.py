"""The refusal that names the symbol of a prefix or suffix that no valid word can have."""

from bisect import bisect_left
from collections.abc import Callable, Sequence

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.excusing import Scope, scopes
from lbcc.errors import GraphTooLargeError, NoCodeError
from lbcc.graphs.graph import Graph
from lbcc.searches.fixed.corridor import weights_possible
from lbcc.searches.fixed.trellis import FREE, WordShape, by_margins

PatternTest = Callable[[str], bool]
"""Such a test fails only for patterns that no valid word matches."""


def refuse_impossible(scoped: Sequence[Scope], shape: WordShape) -> None:
    """Raise NoCodeError if the rules themselves provably leave no word of this shape."""
    for test_for in (_quick_test, _graph_test):
        possible = test_for(scoped, shape.alphabet)
        if not possible(shape.pattern):
            raise NoCodeError(_first_fault(scoped, shape, possible))


def _first_fault(scoped: Sequence[Scope], shape: WordShape, possible: PatternTest) -> str:
    def first(count: int) -> str:
        return shape.pattern[:count].ljust(shape.length, FREE)

    alphabet = shape.alphabet
    # Find the fewest symbols from the left that already rule out every word.
    counts = [0, *(place + 1 for place, letter in enumerate(shape.pattern) if letter != FREE)]
    count = counts[bisect_left(counts, True, key=lambda count: not possible(first(count)))]
    alone = ([it] for it in scoped if not _quick_test([it], alphabet)(first(count)))
    broken = next(alone, list(scoped))
    rules = tuple(scope.rule for scope in broken)
    definition = Constraint(alphabet, rules).describe()
    if not count:
        return f"no word of {shape.length} {alphabet.unit} obeys: {definition}"
    flag, place = "--prefix", count - 1
    if count > len(shape.prefix):
        flag, place = "--suffix", place - len(shape.prefix) - shape.body
    excusable = scopes(rules, alphabet, shape.prefix, shape.suffix) != broken
    return (
        f"{flag} cannot satisfy the constraint at its {alphabet.unit[:-1]} {place} "
        f"(counting from 0), where it breaks the rule that {definition}"
        + "; --free-primers excuses what lies wholly inside a primer"
        * excusable
    )


def _quick_test(scoped: Sequence[Scope], alphabet: Alphabet) -> PatternTest:
    """Test the rules about weight apart from the others. This is exact for any single rule."""
    obeys_patterns = _graph_test([it for it in scoped if not it.rule.about_weight], alphabet)
    return lambda pattern: obeys_patterns(pattern) and weights_possible(scoped, alphabet, pattern)


def _graph_test(scoped: Sequence[Scope], alphabet: Alphabet) -> PatternTest:
    """Test by graphs, which is exact for rules of one scope. If one is too large, all passes."""
    try:
        graphs = {at: it.graph() for at, it in by_margins(scoped, alphabet).items()}
    except GraphTooLargeError:
        return lambda pattern: True
    return lambda pattern: all(
        _has_path(graph, alphabet.letters, pattern[front : len(pattern) - back])
        for (front, back), graph in graphs.items()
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
