"""The assembly of a link from a data code and a marker."""

from itertools import islice
from math import gcd

import numpy as np

from lbcc.constraints.wires import Wire
from lbcc.errors import NoCodeError
from lbcc.graphs.components import phases
from lbcc.model.blocks import BlockMachine
from lbcc.model.link import MIN_IDLE_BITS, Link
from lbcc.model.options import BuildOptions
from lbcc.record.framings import Crc
from lbcc.searches.editions import Links
from lbcc.searches.link.marked_graph import (
    MarkedGraph,
    arrivals,
    common_length,
    first_paths,
    shortest_path,
)


def assemble(
    marked: MarkedGraph, machine: BlockMachine, options: BuildOptions, wire: Wire, limits: Links
) -> Link:
    """Make the link for a machine on `marked.graph`, or raise NoCodeError if it passes a limit."""
    graph = marked.graph
    # The nearest home keeps the marker short.
    machine = machine.rehomed(
        lambda homes: graph.walk(0, map(int, shortest_path(graph, marked.homes & homes)))
    )
    marker = marked.marker + shortest_path(graph, np.arange(graph.states) == machine.home)
    if len(marker) > (longest := options.word_bits - 8):
        raise NoCodeError(f"its marker would take over {longest} bits")

    phase = phases(graph)
    unit = int(phase.max()) + 1
    stops = np.flatnonzero(phase == phase[machine.home])
    length, idle = common_length(graph, stops, marked.ready), None
    # A recording of NRZI does not show its first bit, so the line must not begin with the marker.
    while length + len(marker) < MIN_IDLE_BITS or (wire.inverts and not length):
        length += unit
    if wire.name == "uart":
        lengths = range(length, length + limits.uart_extra_bits + 1, unit)
        tries = (_synchronising_approach(marked, machine.home, marker, bits) for bits in lengths)
        idle = next((it for it in tries if it is not None), None)
        length = length if idle is None else len(idle)
    approach_from = dict(
        zip(stops.tolist(), first_paths(graph, stops, marked.ready, length), strict=True)
    )
    if idle is not None:
        approach_from[machine.home] = idle

    approaches = tuple(approach_from.get(state) for state in range(graph.states))
    link = Link(machine, marker, approaches, unit, Crc(options.crc), options.max_packet)
    if link.table_bytes > options.max_table_bytes:
        raise NoCodeError(
            f"its tables take {link.table_bytes:,} bytes, "
            f"past a --max-table-bytes of {options.max_table_bytes:,}"
        )
    return link


def _synchronising_approach(marked: MarkedGraph, home: int, marker: str, length: int) -> str | None:
    """Return the first approach from home with which a UART can synchronise on idle, if any.

    Idle must then have a 1 at every place of a byte.
    """
    graph, places = marked.graph, gcd(length + len(marker), 8)
    ones = frozenset(place % places for place, digit in enumerate(marker, length) if digit == "1")
    approach_from = {(home, ones): ""}
    for place, arrives in enumerate([*islice(arrivals(graph, marked.ready), length)][::-1]):
        longer: dict[tuple[int, frozenset[int]], str] = {}
        for (state, ones), way in approach_from.items():
            for bit, end in enumerate(graph.next[state].tolist()):
                if arrives[end]:
                    more = ones | {place % places} if bit else ones
                    longer.setdefault((end, more), f"{way}{bit}")
        approach_from = longer
    return next((way for (_, ones), way in approach_from.items() if len(ones) == places), None)
