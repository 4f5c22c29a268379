"""Block-decodable codes: each word stands for one data block, whichever state sends it.

Franaszek's *principal states* are graph states with 2^s words each that lead back to them. An
encoder state serves a group of those, and sends only words that all of the group allow. The
search makes the groups few, then gives every word its data.
"""

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Mask
from lbcc.model import sliding as machine
from lbcc.model.options import BuildOptions
from lbcc.model.ranks import paths
from lbcc.model.sliding import Decoder, Encoder, SlidingMachine, places_in
from lbcc.searches.candidate import Candidate
from lbcc.searches.candidate_graphs import GraphKind
from lbcc.searches.rates import Scheme
from lbcc.searches.sliding.followers import closed_part, inclusions, phase_classes, safe_state
from lbcc.searches.sliding.groups import Groups
from lbcc.searches.sliding.labels import MAX_LABELLED_STATES, consistent_labels, edges_by_data
from lbcc.searches.weights import franaszek

# These take part in choosing a code.
_MAX_PRINCIPAL_SETS = 12
_MAX_GROUPS = 256


def construct(candidate: Candidate, s: int, m: int, options: BuildOptions) -> SlidingMachine:
    graph, homes = candidate.graph, candidate.homes
    if m > machine.MAX_SLIDING_BLOCK:
        raise NoCodeError(f"a block code has words of at most {machine.MAX_SLIDING_BLOCK} bits")
    if graph.states > machine.MAX_GRAPH_STATES:
        raise NoCodeError(f"its graph has over {machine.MAX_GRAPH_STATES:,} states")
    choices = [
        principal
        for phase in phase_classes(graph, homes, m)
        for principal in _principal_sets(graph, phase, homes, s, m)
    ]
    if not choices:
        raise NoCodeError("no set of states has that many words that lead back to it")
    within, tries = inclusions(graph), []
    for principal in choices:
        groups = Groups.of(graph, within, homes, principal, m)
        if len(groups) > _MAX_GROUPS:
            continue
        # Words are likelier to get their data in fewer states, but also with more to spare.
        tries += [groups.united(1 << s).thinned(1 << s), groups]
        if len(tries[-2]) == 1:
            break
    for groups in sorted(tries, key=len):
        if found := _labelled(groups, graph, s, m):
            return found
    raise NoCodeError(
        f"lbcc finds no encoder of up to {MAX_LABELLED_STATES} states "
        "in which each word has one meaning in every state"
    )


def _principal_sets(graph: Graph, phase: Mask, homes: Mask, s: int, m: int) -> list[Mask]:
    """The largest set, and some of those that remain as the states with fewest words go."""
    found = []
    ceiling = phase.astype(np.uint64)
    while (weights := franaszek(graph, m, 1 << s, ceiling)) is not None and weights[homes].any():
        found.append(weights > 0)
        words = paths(graph, weights, m)
        ceiling = weights * (words > words[weights > 0].min())
    return found[:: len(found[1:]) // _MAX_PRINCIPAL_SETS + 1]


def _labelled(groups: Groups, graph: Graph, s: int, m: int) -> SlidingMachine | None:
    targets = groups.targets()
    starts = np.flatnonzero((groups.serves & groups.homes).any(axis=1)).tolist()
    part = closed_part(targets, starts)
    if len(part) > MAX_LABELLED_STATES or groups.serves[part].sum() << s > machine.MAX_ENTRIES:
        return None
    leaves = (targets[part] != FORBIDDEN).T[groups.kinds]
    labels = consistent_labels(leaves, 1 << s)
    if labels is None:
        return None
    words = edges_by_data(leaves, labels)
    following = np.take_along_axis(targets[part], groups.kinds[words], axis=1)
    encoder = Encoder(words, places_in(part, len(groups))[following])
    # With only 2^s of its words in use, a state may reach fewer others.
    kept = closed_part(encoder.targets, [0])
    encoder, serves = encoder.only(kept), groups.serves[part][kept]
    exits = np.array([safe_state(groups.within, np.flatnonzero(row).tolist()) for row in serves])
    # The loosest state is the soonest reached.
    home = int(np.where(serves[0] & groups.homes, groups.within.sum(axis=0), 0).argmax())
    decoder = Decoder.of_words(np.maximum(labels, 0))
    return SlidingMachine(graph, s, m, home, encoder, exits, decoder)


BLOCK = Scheme(construct, machine.least_bytes, GraphKind.EXACT_OR_STRICTER, max_m=12, thrifty=False)
