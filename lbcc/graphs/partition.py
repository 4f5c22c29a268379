"""Partition refinement: the classes of states that cannot be told apart."""

from itertools import count

import numpy as np

from lbcc.graphs.arrows import Arrows
from lbcc.graphs.graph import FORBIDDEN, Graph, Ints, Mask


def refined(table: Ints, classes: Ints, kinds: Ints, max_rounds: int | None = None) -> Ints:
    """Return the coarsest split of `classes` whose members lead to the same classes (Moore).

    `table[state, symbol]` is a state or FORBIDDEN. Symbols of one kind may trade places, so with a
    single kind the members of a class have equally many paths, whatever their labels. Classes are
    numbered in order of their first members. Past `max_rounds`, every state gets its own class.
    """
    if not len(table):
        return classes
    entering = Arrows.backward(Graph(table))
    interchangeable = len(set(kinds.tolist())) < len(kinds)
    # Class 0 is that of FORBIDDEN. A class's number is never used again for another.
    classes = np.append(np.unique(classes, return_inverse=True)[1] + 1, 0)
    sizes, used = np.bincount(classes, minlength=len(classes)), int(classes.max()) + 1
    unsettled = np.arange(len(table))
    for _ in count() if max_rounds is None else range(max_rounds):
        following = classes[table[unsettled]]
        if interchangeable:
            following = np.sort(following + kinds * used, axis=1) % used
        members, groups, counts = _equal_rows(classes[unsettled], following, used)
        parents = classes[unsettled[members]]
        leaving = _leaving(parents, counts, sizes)
        moving = leaving[groups]
        numbers = used + np.cumsum(leaving) - 1
        np.subtract.at(sizes, parents[leaving], counts[leaving])
        sizes[numbers[leaving]], used = counts[leaving], int(numbers[-1]) + 1
        classes[unsettled[moving]] = numbers[groups[moving]]
        unsettled, _ = np.unique(entering.leaving(unsettled[moving]), return_counts=True)
        if not len(unsettled):
            _, members, classes = np.unique(classes[:-1], return_index=True, return_inverse=True)
            return np.asarray(np.argsort(np.argsort(members))[classes], dtype=np.int64)
    return np.arange(len(table))


def _equal_rows(first: Ints, others: Ints, spacing: int) -> tuple[Ints, Ints, Ints]:
    """Group equal rows in sorted order. Return a member of each, each row's group, and sizes."""
    keys = first
    for column in others.T:
        if int(keys.max()) * spacing >> 62:
            keys = np.unique(keys, return_inverse=True)[1]
        keys = keys * spacing + column
    _, groups, counts = np.unique(keys, return_inverse=True, return_counts=True)
    members = np.empty_like(counts)
    members[groups] = np.arange(len(groups))
    return members, groups, counts


def _leaving(parents: Ints, counts: Ints, sizes: Ints) -> Mask:
    """Return the groups that become new classes.

    A class keeps its number for its settled states or, if it has none, for its largest group. Only
    the states that lead into a new class need another look (Hopcroft).
    """
    firsts = np.flatnonzero(np.diff(parents, prepend=-1))
    all_unsettled = np.add.reduceat(counts, firsts) == sizes[parents[firsts]]
    largest = np.maximum.reduceat(counts * len(counts) + np.arange(len(counts)), firsts)
    leaving = np.ones(len(counts), dtype=np.bool_)
    leaving[largest[all_unsettled] % len(counts)] = False
    return leaving


def quotient(graph: Graph, classes: Ints) -> Graph:
    """Make one state of each class of `refined`, with the edges of its first member."""
    _, members = np.unique(classes, return_index=True)
    following = np.append(classes, FORBIDDEN)[graph.next[members]]
    return Graph(following, int(classes[: graph.starts].max()) + 1)


def merged(graph: Graph) -> Graph:
    """Merge the states that allow the same words, in order of their first members."""
    alike = np.zeros(graph.states, dtype=np.int64)
    return quotient(graph, refined(graph.next, alike, np.arange(graph.symbols)))
