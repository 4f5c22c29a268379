"""A graph that a code may be built on."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from lbcc.constraints.constraint import Constraint
from lbcc.errors import GraphTooLargeError
from lbcc.graphs.capacity import exact_capacity
from lbcc.graphs.graph import Graph, Mask
from lbcc.graphs.growth import growth_of


@dataclass(frozen=True, eq=False)
class Candidate:
    """A candidate is a strongly connected graph, with the constraint whose words it spells."""

    constraint: Constraint
    graph: Graph
    capacity: float
    """This upper bound steers the search. It must not be reported as the capacity."""
    converges: bool
    """This is true if that bound is the capacity of the graph."""
    enough: Fraction | None = None
    """If this rate is given, it replaces the edition's share of capacity that is good enough."""

    @classmethod
    def of(cls, constraint: Constraint, graph: Graph) -> "Candidate":
        growth = growth_of(graph)
        return cls(constraint, graph, growth.bound, growth.converges)

    @cached_property
    def constraint_capacity(self) -> float | None:
        """Return the true capacity of the constraint to nine places, or None if it is not found."""
        if self.converges:
            return self.capacity
        # The bound may have been too high, and so another part of the graph may have more.
        with suppress(GraphTooLargeError):
            return exact_capacity(self.constraint.lazy_graph())
        return None

    @cached_property
    def homes(self) -> Mask:
        """Return the states at which a frame may begin."""
        return self.constraint.homes(self.graph)
