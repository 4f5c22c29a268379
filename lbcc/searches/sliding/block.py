"""Block-decodable codes: each word stands for one data block, whichever state sends it.

Franaszek's *principal states* are graph states with 2^s words each that lead back to them. An
encoder state serves a group of those, and sends only words that all of the group allow. The
search makes the groups few, then gives every word its data.
"""

import numpy as np

from lbcc.errors import NoCodeError
from lbcc.graphs.graph import FORBIDDEN, Graph, Mask
from lbcc.model import sliding as machine
from lbcc.model.ranks import paths
from lbcc.model.sliding import Decoder, Encoder, SlidingMachine, places_in
from lbcc.searches.editions import SmallEncoders
from lbcc.searches.rates import RateSearch
from lbcc.searches.sliding.followers import closed_part, inclusions, phase_classes, safe_state
from lbcc.searches.sliding.groups import Groups
from lbcc.searches.sliding.labels import consistent_labels, edges_by_data
from lbcc.searches.weights import franaszek


def construct(search: RateSearch, s: int, m: int) -> SlidingMachine:
    graph, homes = search.candidate.graph, search.candidate.homes
    limits = search.edition.small_encoders
    if m > machine.MAX_SLIDING_BLOCK:
        raise NoCodeError(f"a block code has words of at most {machine.MAX_SLIDING_BLOCK} bits")
    if graph.states > machine.MAX_GRAPH_STATES:
        raise NoCodeError(f"its graph has over {machine.MAX_GRAPH_STATES:,} states")
    choices = [
        principal
        for phase in phase_classes(graph, homes, m)
        for principal in _principal_sets(search, phase, s, m)
    ]
    if not choices:
        raise NoCodeError("no set of states has that many words that lead back to it")
    within, tries = inclusions(graph), []
    for principal in choices:
        groups = Groups.of(graph, within, homes, principal, m)
        if len(groups) > limits.most_groups:
            continue
        # Labelling is easier with fewer states, but also with more spare words, so both are tried.
        tries += [groups.united(1 << s, limits.most_comparisons).thinned(1 << s), groups]
        if len(tries[-2]) == 1:
            break
    for groups in sorted(tries, key=len):
        if found := _labelled(groups, graph, s, m, limits):
            return found
    raise NoCodeError(
        f"lbcc finds no encoder of up to {limits.labelled_states} states "
        "in which each word has one meaning in every state"
    )


def _principal_sets(search: RateSearch, phase: Mask, s: int, m: int) -> list[Mask]:
    """Return the largest set, and some that remain as the states with fewest words are dropped."""
    graph, homes, found = search.candidate.graph, search.candidate.homes, []
    ceiling, rounds = phase.astype(np.uint64), search.edition.rates.weight_rounds
    while (weights := franaszek(graph, m, 1 << s, ceiling, rounds)) is not None:
        if not weights[homes].any():
            break
        found.append(weights > 0)
        words = paths(graph, weights, m)
        ceiling = weights * (words > words[weights > 0].min())
    return found[:: len(found[1:]) // search.edition.small_encoders.principal_sets + 1]


def _labelled(
    groups: Groups, graph: Graph, s: int, m: int, limits: SmallEncoders
) -> SlidingMachine | None:
    targets = groups.targets()
    starts = np.flatnonzero((groups.serves & groups.homes).any(axis=1)).tolist()
    part = closed_part(targets, starts)
    if len(part) > limits.labelled_states or groups.serves[part].sum() << s > machine.MAX_ENTRIES:
        return None
    leaves = (targets[part] != FORBIDDEN).T[groups.kinds]
    labels = consistent_labels(leaves, 1 << s, limits)
    if labels is None:
        return None
    words = edges_by_data(leaves, labels)
    following = np.take_along_axis(targets[part], groups.kinds[words], axis=1)
    encoder = Encoder(words, places_in(part, len(groups))[following])
    # With only 2^s of its words in use, a state may reach fewer others.
    kept = closed_part(encoder.targets, [0])
    encoder, serves = encoder.only(kept), groups.serves[part][kept]
    exits = np.array([safe_state(groups.within, np.flatnonzero(row).tolist()) for row in serves])
    # The loosest state has the shortest paths home.
    home = int(np.where(serves[0] & groups.homes, groups.within.sum(axis=0), 0).argmax())
    decoder = Decoder.of_words(np.maximum(labels, 0))
    return SlidingMachine(graph, s, m, home, encoder, exits, decoder)
