"""This module defines what a rule provides. docs/internals/extending.md has an example."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.proving.words import Words
from lbcc.graphs.graph import Graph, Ints, Key, product

Keywords = Mapping[str, object]
"""These are the keywords that a user gave. Their values are not yet checked."""

WeightLimits = tuple[Ints, Ints]
NO_LIMIT = 10_000
"""This exceeds the weight of any fixed-length word, and is small enough to add up in 16 bits."""


class Rule(ABC):
    """A rule is a frozen dataclass. The fields that it compares are its saved form.

    The abstract members make a rule that every command and scheme can use. The others have
    defaults that are always safe, and a rule overrides them to be coded or analysed better.
    The *weight* of a word is the number of its *heavy* symbols, which are 1, G and C.
    """

    __dataclass_fields__: ClassVar[dict[str, Any]]
    tag: ClassVar[str]
    """The tag names the kind of rule in a saved code."""
    whole_word: ClassVar[bool] = False
    """This is True if only a whole word can break the rule. `at_length` then gives it a graph."""
    about_weight: ClassVar[bool] = False
    """This is True if `weight_limits` states the rule in full."""
    before_nrzi: ClassVar[bool] = False
    """This is True if the rule is about the bits that NRZI is given, and not about the levels."""

    @classmethod
    @abstractmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> Sequence["Rule"]:
        """Return the rules that the keywords ask for. One of this rule's keywords is among them."""

    @abstractmethod
    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        """Return the keywords that `parse` turns into this rule. Lists of several are joined."""

    @abstractmethod
    def describe(self, alphabet: Alphabet) -> str:
        """Return the definition as a clause in plain ASCII."""

    @property
    @abstractmethod
    def stem(self) -> str:
        """Return this rule's part of a default name. Different rules have different stems."""

    @abstractmethod
    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """Return a graph whose paths from state 0 are the valid words, from length `horizon` on.

        It raises GraphTooLargeError rather than allocate much more than `max_states` states.
        """

    @abstractmethod
    def holds(self, words: Words) -> bool:
        """Prove that all these words obey the rule, from the definition and not from `graph`."""

    @abstractmethod
    def judge(self, alphabet: Alphabet) -> Judge:
        """Return the judge that finds this rule's violations in an input."""

    # Keywords

    @classmethod
    def implied(cls, given: Keywords) -> Keywords:
        """Return keywords that follow from the given ones, such as `dna`, or that replace them."""
        return {}

    @classmethod
    def later_spelling(cls, given: Keywords) -> str | None:
        """Name a use of one of edition 1's flags that edition 1 does not accept."""
        return None

    def first_keywords(self, alphabet: Alphabet) -> dict[str, object] | None:
        """Return the rule's keywords in version 1 of the saved code, or None if it lacks them."""
        return None

    # Properties of the rule

    @property
    def horizon(self) -> int:
        """Words shorter than this obey the rule, whatever its graph says of them."""
        return 0

    @property
    def anchored(self) -> bool:
        """Tell whether it matters where a word begins, so that a valid word's suffix may fail."""
        return False

    @property
    def symmetric(self) -> bool:
        """Return True only if a valid word of bits stays valid when all its bits are inverted."""
        return False

    @property
    def band(self) -> tuple[int, int, int] | None:
        """Return the length and the weight limits of the rule's shortest window, if it has one."""
        return None

    @property
    def periodic(self) -> bool:
        """Return True only if the weights in every valid word repeat, and so carry nothing."""
        return self.band is not None and self.band[1] == self.band[2]

    # Stream codes

    def settled_graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """Return a graph of the same capacity, which may leave out how words begin."""
        return self.graph(alphabet, max_states)

    def settled_beside(self, others: Graph, alphabet: Alphabet, max_states: int) -> Graph:
        """Return the product of `others` and `settled_graph`, which alone may be too large."""
        return product(others, self.settled_graph(alphabet, max_states), max_states)

    @property
    def sum_span(self) -> int:
        """Return the widest span of a running sum of bits that implies this rule, or else 0."""
        return 0

    @property
    def density(self) -> Fraction | None:
        """Return the share of heavy symbols that valid words stay near."""
        return None

    @property
    def exact_density(self) -> Fraction | None:
        """Return the share of heavy symbols that every endless valid word has."""
        return None

    # Words of one length

    def binds(self, length: int) -> bool:
        """Return False only if every word of this length obeys the rule."""
        return self.horizon <= length

    def at_length(self, length: int) -> "Rule":
        """Return a rule that has a graph and allows the same words of this length."""
        return self

    def weight_limits(self, lengths: Ints, alphabet: Alphabet) -> WeightLimits | None:
        """Return the least and the greatest weight allowed in a stretch of each length."""
        return None

    def split(self, key: Callable[["Rule"], Key]) -> dict[Key, "Rule"]:
        """Group the rule's independent parts, such as its motifs, into one rule for each key."""
        return {key(self): self}

    # Analysis

    @property
    def long_run_form(self) -> "Rule":
        """Return a simpler rule with the same cycles, and so the same capacity beside any other."""
        return self

    def follows_from(self, other: "Rule", alphabet: Alphabet) -> bool:
        """Return True only if every endless word that obeys the other rule obeys this one."""
        balanced = other.exact_density == Fraction(1, 2)
        return self.about_weight and balanced and other.sum_span <= self.sum_span

    @property
    def closed_capacity(self) -> float | None:
        """Return the capacity for bits, where a formula gives it."""
        return None

    @property
    def known_states(self) -> int | None:
        """Return the number of states of `graph`, where a formula gives it."""
        return None

    @property
    def least_order(self) -> int:
        """Return a lower bound on the order of the counts' recurrence, without building a graph."""
        return 0

    def capped(self, span: int, run: int) -> "Rule":
        """Return a rule that implies this one, with its sum's span and its runs capped so."""
        return self
