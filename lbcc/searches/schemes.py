"""The schemes that encode on a graph."""

from functools import partial

from lbcc.model import sliding
from lbcc.searches import counts, splitting
from lbcc.searches.candidate_graphs import GraphKind
from lbcc.searches.editions import Edition
from lbcc.searches.rates import Scheme
from lbcc.searches.sliding import block, split
from lbcc.support.limits import MAX_BLOCK


def graph_schemes(edition: Edition) -> list[str]:
    """Return the names of an edition's schemes, in the order in which they are listed."""
    return ["ranked", "split", "subgraph", "dyck", "backward", *["block"] * edition.has_block_codes]


def scheme_named(name: str, edition: Edition, *, may_merge: bool = True) -> Scheme:
    rates, least = edition.rates, counts.least_counts_bytes
    any_graph = GraphKind.EXACT_OR_STRICTER
    match name:
        case "ranked":
            return Scheme(counts.ranked, least, any_graph, MAX_BLOCK, prefers_small=True)
        case "split" if may_merge and edition.merges_states:
            merged = partial(split.least_bytes, edition.small_encoders)
            return Scheme(split.construct, merged, any_graph, rates.split_max_m, prefers_small=True)
        case "split":
            least = splitting.least_bytes
            return Scheme(
                splitting.construct, least, any_graph, rates.split_max_m, prefers_small=True
            )
        case "subgraph":
            longest, shortest = rates.subgraph_max_m, counts.shortest_subgraph_block
            return Scheme(counts.subgraph, least, GraphKind.EXACT, longest, min_m=shortest)
        case "dyck":
            return Scheme(counts.dyck, least, GraphKind.RUNNING_SUM, MAX_BLOCK)
        case "backward":
            return Scheme(
                counts.backward, least, GraphKind.RUNNING_SUM, MAX_BLOCK, prefers_small=True
            )
        case "block":
            longest = edition.small_encoders.block_max_m
            return Scheme(block.construct, sliding.least_bytes, any_graph, longest)
    raise ValueError(f"{name} is not a scheme that encodes on a graph")
