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
    """A strongly connected graph, and the constraint that it is the graph of."""

    constraint: Constraint
    graph: Graph
    capacity: float
    """An upper bound that steers the search. It must not be reported as the capacity."""
    converges: bool
    """Whether that bound is the capacity of the graph."""
    enough: Fraction | None = None
    """The rate at which a thrifty search stops, if that is not the edition's usual one."""

    @classmethod
    def of(cls, constraint: Constraint, graph: Graph) -> "Candidate":
        growth = growth_of(graph)
        return cls(constraint, graph, growth.bound, growth.converges)

    @cached_property
    def constraint_capacity(self) -> float | None:
        """The true capacity of the constraint to nine places, or None if that is not found."""
        if self.converges:
            return self.capacity
        # The bound may have been too high, and so another part of the graph may be richer.
        with suppress(GraphTooLargeError):
            return exact_capacity(self.constraint.lazy_graph())
        return None

    @cached_property
    def homes(self) -> Mask:
        """The states at which a frame may begin."""
        return self.constraint.homes(self.graph)
