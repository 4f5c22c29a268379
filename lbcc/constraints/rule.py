"""What every rule of a constraint provides."""

from abc import ABC, abstractmethod

from lbcc.constraints.alphabet import Alphabet
from lbcc.graphs.graph import Graph


class Rule(ABC):
    @abstractmethod
    def describe(self, alphabet: Alphabet) -> str:
        """The definition, in a clause of plain ASCII."""

    @abstractmethod
    def keywords(self) -> dict[str, object]:
        """The library keywords that ask for this rule."""

    @property
    @abstractmethod
    def stem(self) -> str:
        """This rule's part of a default name; rules that differ have different stems."""

    @abstractmethod
    def graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """From state 0, exactly the words of `horizon` symbols or more that obey the rule.

        Raises GraphTooLargeError rather than allocate much more than `max_states` states.
        """

    @property
    def horizon(self) -> int:
        """Words shorter than this obey the rule, whatever its graph says of them."""
        return 0

    def settled_graph(self, alphabet: Alphabet, max_states: int) -> Graph:
        """A graph of the same capacity that may leave out how words begin."""
        return self.graph(alphabet, max_states)

    @property
    def codable(self) -> bool:
        """Whether a code is sought on this rule's own graph, before its stand-ins."""
        return True

    def stand_ins(self) -> list["Rule"]:
        """Rules with small graphs that each imply this one, the most promising first."""
        return [self]
