"""What every rule of a constraint provides. docs/extending.md works through an example."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.proving.words import Words
from lbcc.graphs.graph import Graph, Ints, product

Keywords = Mapping[str, object]
"""The keywords that a user gave. Their values are not yet checked."""

WeightLimits = tuple[Ints, Ints]
NO_LIMIT = 10_000
"""Above the weight of any word of a fixed length, and small enough to add up in 16 bits."""


class Rule(ABC):
    """A frozen dataclass whose fields, which are numbers, text or tuples, are its saved form.

    The abstract members make a rule that every command and scheme can use. The others have
    defaults that are always safe, and a rule overrides them to be coded or analysed better.
    """

    __dataclass_fields__: ClassVar[dict[str, Any]]
    tag: ClassVar[str]
    """Names the kind of rule in a saved code."""

    @classmethod
    @abstractmethod
    def parse(cls, given: Keywords, alphabet: Alphabet) -> Sequence["Rule"]:
        """The rules that the keywords ask for. It is called only if one of its own was given."""

    @abstractmethod
    def keywords(self, alphabet: Alphabet) -> dict[str, object]:
        """The keywords that `parse` turns into this rule. Lists from several rules are joined."""

    @abstractmethod
    def describe(self, alphabet: Alphabet) -> str:
        """The definition, in a clause of plain ASCII."""

    @property
    @abstractmethod
    def stem(self) -> str:
        """This rule's part of a default name; rules that differ have different stems."""

    @abstractmethod
    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """From state 0, exactly the words of `horizon` symbols or more that obey the rule.

        Raises GraphTooLargeError rather than allocate much more than `max_states` states.
        """

    @abstractmethod
    def holds(self, words: Words) -> bool:
        """The proof that all these words obey the rule. It follows the definition, not `graph`."""

    @abstractmethod
    def judge(self, alphabet: Alphabet) -> Judge:
        """What finds the violations in an input."""

    # Keywords

    @classmethod
    def implied(cls, given: Keywords) -> Keywords:
        """Keywords that follow from the given ones, such as `dna`, or take their place."""
        return {}

    @classmethod
    def later_spelling(cls, given: Keywords) -> str | None:
        """Names a use of one of edition 1's flags that edition 1 does not have."""
        return None

    def first_keywords(self, alphabet: Alphabet) -> dict[str, object] | None:
        """The keywords of this rule in saved code version 1, which has only some rules."""
        return None

    # Its nature

    @property
    def horizon(self) -> int:
        """Words shorter than this obey the rule, whatever its graph says of them."""
        return 0

    @property
    def anchored(self) -> bool:
        """Whether it matters where a word begins, so that a valid word may have an invalid end."""
        return False

    @property
    def whole_word(self) -> bool:
        """Whether only a whole word can break it. Such a rule has no graph until `at_length`."""
        return False

    @property
    def percent(self) -> tuple[Fraction, Fraction] | None:
        """The least and the greatest percentage of heavy symbols that it allows a whole word."""
        return None

    @property
    def about_weight(self) -> bool:
        """Whether `weight_limits` states it in full."""
        return False

    @property
    def symmetric(self) -> bool:
        """True only if a valid word of bits stays valid with all its bits inverted."""
        return False

    @property
    def before_nrzi(self) -> bool:
        """Whether it is about the bits that NRZI is given, and not about the levels."""
        return False

    @property
    def band(self) -> tuple[int, int, int] | None:
        """The length and the least and greatest weight of its shortest window, if it has one."""
        return None

    @property
    def periodic(self) -> bool:
        """True only if the weights of every valid word repeat, and so carry no information."""
        return self.band is not None and self.band[1] == self.band[2]

    # Stream codes

    def settled_graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A graph of the same capacity that may leave out how words begin."""
        return self.graph(alphabet, max_states)

    def settled_beside(self, others: Graph, alphabet: Alphabet, max_states: int) -> Graph:
        """As the product of `others` and `settled_graph`, which alone may be far too large."""
        return product(others, self.settled_graph(alphabet, max_states), max_states)

    @property
    def sum_span(self) -> int:
        """The widest running sum of bits that is known to imply this rule; 0 if none is."""
        return 0

    @property
    def density(self) -> Fraction | None:
        """The share of heavy symbols that valid words keep near."""
        return None

    @property
    def exact_density(self) -> Fraction | None:
        """The share of heavy symbols that every endless valid word has."""
        return None

    # Words of one length

    def binds(self, length: int) -> bool:
        """False only if every word of this length obeys the rule."""
        return self.horizon <= length

    def at_length(self, length: int) -> "Rule":
        """A rule that has a graph, and allows the same words of this length."""
        return self

    def weight_limits(self, lengths: Ints, alphabet: Alphabet) -> WeightLimits | None:
        """The least and the greatest weight that it allows a stretch of each of these lengths."""
        return None

    def parts(self) -> list["Rule"]:
        """Rules that together are this one, and whose violations are excused separately."""
        return [self]

    @classmethod
    def joined(cls, parts: Sequence["Rule"]) -> list["Rule"]:
        """Undoes `parts`."""
        return list(parts)

    # Analysis

    @property
    def long_run_form(self) -> "Rule":
        """A simpler rule with the same cycles, and so the same capacity beside any other."""
        return self

    def follows_from(self, other: "Rule", alphabet: Alphabet) -> bool:
        """True only if every endless word that obeys the other rule obeys this one."""
        balanced = other.exact_density == Fraction(1, 2)
        return self.about_weight and balanced and other.sum_span <= self.sum_span

    @property
    def closed_capacity(self) -> float | None:
        """For bits, where a formula gives it."""
        return None

    @property
    def known_states(self) -> int | None:
        """The size of `graph`, where a formula gives it."""
        return None

    @property
    def least_order(self) -> int:
        """A lower bound on the order of its recurrence, known without its graph."""
        return 0

    def capped(self, span: int, run: int) -> "Rule":
        """A rule that implies this one, with no running sum or run limit above these."""
        return self

    def signed_graph(self, alphabet: Alphabet, max_states: int) -> tuple[Graph, int]:
        """A graph for counting, and a number of its starts.

        The valid words are as many as the paths from those first starts, less the paths from
        the other starts.
        """
        return self.graph(alphabet, max_states), 1
