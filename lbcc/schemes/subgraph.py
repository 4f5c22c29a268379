"""The paper's Algorithm 1 and Construction 3.

The algorithm deletes m-bit words with fewer than 2^s successors until none is left to delete.
A word's successors depend only on the state it ends in, so that is Franaszek's iteration with
weights of 0 and 1, and the 2^m words are never listed.
"""

from lbcc.errors import NoCodeError
from lbcc.graphs.graph import Graph
from lbcc.machines.stream import StreamMachine
from lbcc.options import BuildOptions
from lbcc.schemes.scheme import Ground, Scheme, counts_machine, least_counts_bytes
from lbcc.schemes.weights import franaszek


def construct(
    graph: Graph, capacity: float, s: int, m: int, options: BuildOptions
) -> StreamMachine:
    survivors = franaszek(graph, m, 1 << s, 1)
    if survivors is None:
        raise NoCodeError("Algorithm 1 deletes every vertex")
    return counts_machine(graph, survivors, s, m)


SUBGRAPH = Scheme(construct, least_counts_bytes, Ground.EXACT, max_m=15, thrifty=False)
