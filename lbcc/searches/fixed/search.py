"""The `fixed` scheme, which chooses a set of words to rank as docs/internals/rules.md says."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

from lbcc.constraints.constraint import Constraint
from lbcc.constraints.excusing import scopes
from lbcc.constraints.wires import PLAIN
from lbcc.errors import GraphTooLargeError, NoCodeError, UsageError
from lbcc.model.design import Design, Stricter
from lbcc.model.fixed import FixedMachine
from lbcc.model.options import BuildOptions
from lbcc.searches.candidate_graphs import graphs_of
from lbcc.searches.editions import Edition, Graphs
from lbcc.searches.fixed.candidates import WordSet, WordSets, word_sets
from lbcc.searches.fixed.primers import refuse_impossible
from lbcc.searches.fixed.trellis import WordShape
from lbcc.support.limits import MAX_GRAPH_STATES, MAX_TABLE_BYTES
from lbcc.support.progress import report


def find_fixed_code(constraint: Constraint, options: BuildOptions, edition: Edition) -> Design:
    """Find the code for words of a fixed length, and the capacities that are reported with it."""
    machine, words, exact_table_bytes = _find_machine(constraint, options, edition)
    stricter = None
    if words.stricter:
        capacity = _capacity(words.stand_in, edition.graphs) if words.stand_in else None
        stricter = Stricter(words.stricter, capacity, exact_table_bytes)
    return Design(constraint, options, machine, _capacity(constraint, edition.graphs), stricter)


def _find_machine(
    constraint: Constraint, options: BuildOptions, edition: Edition
) -> tuple[FixedMachine, WordSet, int | None]:
    """Return the machine, its set of words, and any budget that would allow all valid words."""
    assert options.length, "the options of a fixed code have a length"
    if constraint.wire != PLAIN:
        raise UsageError(f"--wire {constraint.wire.name} is for streams and links, not --length")
    shape = WordShape(constraint.alphabet, options.length, options.prefix, options.suffix)
    excused = (shape.prefix, shape.suffix) if options.free_primers else ("", "")
    # A window that fits in the word counts even if no word can break it.
    rules = [rule.at_length(shape.length) for rule in constraint.rules]
    rules = [it for it in rules if it.binds(shape.length) or 0 < it.horizon <= shape.length]
    scoped = tuple(scopes(rules, shape.alphabet, *excused))
    sets = word_sets(scoped, shape, edition.graphs, edition.words, edition.mixtures)
    trials = _Trials(options.max_table_bytes)
    (_try_all if edition.compares_all_word_sets else _try_until_exact)(sets, trials)
    if not trials.best:
        refuse_impossible(sets.scoped, shape)
        if not trials.tried:
            _refuse_large_rules(sets)
        raise NoCodeError(trials.why_none(shape))
    machine, words = trials.best
    if not words.stricter:
        return machine, words, None
    exact = [it for it in trials.tried if not it.stricter]
    # Where all sets are compared, a code that gives up a bit to fit may lose to a stricter one.
    return machine, words, _least_budget(exact, every_bit=edition.compares_all_word_sets)


@dataclass
class _Trials:
    budget: int
    tried: list[WordSet] = field(default_factory=list)
    best: tuple[FixedMachine, WordSet] | None = None
    """The most bits win, then a set of all the valid words, then the fewest table bytes."""

    def attempt(self, words: WordSet) -> FixedMachine | None:
        report(f"counting the words of {len(words.counting.trellis.next):,} states")
        self.tried.append(words)
        machine = next(words.counting.machines(self.budget), None)
        if machine and (not self.best or _cost(machine, words) < _cost(*self.best)):
            self.best = machine, words
        return machine

    def why_none(self, shape: WordShape) -> str:
        words = f"{shape.length} {shape.alphabet.unit}"
        if least := _least_budget(self.tried):
            return (
                f"no code for words of {words} fits {self.budget:,} bytes of tables; "
                f"--max-table-bytes {least} would do"
            )
        if any(map(_is_empty, self.tried)):
            return f"the constraint leaves fewer than two words of {words}, so they carry no data"
        return (
            "the constraint's graph is too large to encode on, and the stricter constraints "
            f"that lbcc tries are too large as well or leave fewer than two words of {words}"
        )


def _try_until_exact(sets: WordSets, trials: _Trials) -> None:
    """Try the sets in order, and stop at the first that holds all the valid words and fits."""
    for words in chain(sets.own, sets.in_corridors(), sets.on_stand_ins()):
        if (machine := trials.attempt(words)) and not words.stricter:
            trials.best = machine, words
            return
        if _is_empty(words):
            return


def _try_all(sets: WordSets, trials: _Trials) -> None:
    """Try every set. If the constraint's own graph fits, only seek smaller tables for its words."""
    if any(trials.attempt(words) for words in sets.own):
        rest: Iterable[WordSet] = (it for it in sets.in_corridors() if not it.stricter)
    else:
        rest = chain(sets.in_corridors(), sets.on_stand_ins(), sets.mixed())
    for words in rest:
        trials.attempt(words)


def _refuse_large_rules(sets: WordSets) -> None:
    """Refuse a rule whose graph is too large, unless a corridor can replace it."""
    for rule in (scope.rule for scope in sets.scoped if not scope.rule.about_weight):
        try:
            rule.graph(sets.shape.alphabet, MAX_GRAPH_STATES)
        except GraphTooLargeError as error:
            raise NoCodeError(f"no code can be built, since {error}") from None


def _cost(machine: FixedMachine, words: WordSet) -> tuple[int, bool, int]:
    return -machine.s, words.stricter is not None, machine.table_bytes


def _is_empty(words: WordSet) -> bool:
    return not words.stricter and words.counting.words < 2


def _least_budget(sets: Iterable[WordSet], *, every_bit: bool = False) -> int | None:
    """Return the least table budget that one of the sets fits, or None if lbcc allows none."""
    least = None
    for words in sets:
        for machine in words.counting.machines(least or MAX_TABLE_BYTES):
            if every_bit and machine.s < words.counting.most_bits:
                break
            least = min(machine.table_bytes, least or MAX_TABLE_BYTES)
    return least


def _capacity(constraint: Constraint, limits: Graphs) -> float | None:
    """Return None if the capacity is unknown or 0, which says nothing about words of one length."""
    if any(rule.whole_word for rule in constraint.rules):
        return None
    try:
        return graphs_of(constraint, limits).capacity
    except NoCodeError:
        return None
