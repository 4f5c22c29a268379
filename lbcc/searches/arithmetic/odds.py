"""The odds for a set of contexts, and the edge and context weights that prove their rate."""

from dataclasses import dataclass, replace

import numpy as np

from lbcc.graphs.graph import Ints
from lbcc.proof.arithmetic.logarithm import log2_above
from lbcc.record.coders import CERTAIN, LEAST_ODDS
from lbcc.searches.arithmetic.contexts import Contexts
from lbcc.searches.arithmetic.game import Game, GameRules, GameWeights
from lbcc.searches.editions import Learning

_MOST_LIKELIER = CERTAIN // LEAST_ODDS


@dataclass(frozen=True)
class Solution:
    """These become the machine's fields of the same names. Unreachable contexts hold zeros."""

    odds: Ints
    edge_weights: Ints
    context_weights: Ints


def solve(contexts: Contexts, learning: Learning) -> Solution:
    """Learn the edge weights cheaply with a short preview, and refine them as the preview grows."""
    shorter = range(contexts.preview, max(contexts.memory, learning.shortest_preview - 1), -2)
    edges, heads = _edge_numbers(contexts), _head_weights(contexts, learning.head_rounds)
    edge_weights = np.ones(len(edges), np.float32)
    for stage, preview in enumerate(sorted({contexts.preview, *shorter})):
        rules, reached, head = _game_rules(replace(contexts, preview=preview), edges)
        game = Game(rules, edge_weights, heads[head], learning)
        game.learn(learning.later_games if stage else learning.first_game)
        edge_weights = game.edge_weights
    for _ in range(learning.settling_rounds):
        game.update(_worst_values(game))

    odds = np.zeros((contexts.kept, 2), dtype=np.int64)
    odds[reached] = _rounded_odds(game).T
    weights = np.zeros(contexts.kept, dtype=np.int64)
    weights[reached] = _levelled_logs(game, contexts, head)
    return Solution(odds.ravel(), log2_above(edge_weights[edges]).reshape(-1, 2), weights)


def _edge_numbers(contexts: Contexts) -> Ints:
    """Complementary edges share a weight."""
    edges = np.arange(contexts.head.next.size)
    return np.minimum(edges, edges[::-1]) if contexts.mirrored else edges


def _head_weights(contexts: Contexts, least_rounds: int) -> GameWeights:
    """Return the head states' weights without a window. Starting from them saves many rounds."""
    on_0, on_1 = contexts.head.next.T
    weights = np.append(np.ones(len(on_0)), 0)
    for _ in range(contexts.corridor.span**2 // contexts.corridor.period + least_rounds):
        grown = weights[on_0] + weights[on_1] + weights[:-1]
        weights[:-1] = grown / grown[contexts.first_head]
    return weights[:-1].astype(np.float32)


def _game_rules(contexts: Contexts, edges: Ints) -> tuple[GameRules, Ints, Ints]:
    """Return the game on the reachable contexts, those contexts, and their head states.

    New bit 0 of the game is the one that leads toward the home row.
    """
    head, tail = contexts.pairs()
    bit = np.arange(2)[:, None]
    new_edges = 2 * head + (bit ^ (head < contexts.middle))
    next_tails = contexts.tails.take(2 * tail + bit)
    following = contexts.numbers(contexts.head.next.take(new_edges)[:, None], next_tails)
    first = contexts.numbers(np.array([contexts.first_head]), np.array([contexts.first_tail]))

    seen = np.arange(contexts.kept + 1) == contexts.kept
    frontier = first
    while len(frontier):
        seen[frontier] = True
        fresh = np.zeros_like(seen)
        fresh[following.take(frontier, axis=2)] = True
        frontier = np.flatnonzero(fresh & ~seen)
    reached, numbers = np.flatnonzero(seen[:-1]), np.cumsum(seen) - 1

    rules = GameRules(
        following=numbers[following.take(reached, axis=2)],
        new_edges=edges[new_edges.take(reached, axis=1)],
        old_edges=edges[2 * contexts.past_heads[tail[reached]] + bit],
        impossible=next_tails.take(reached, axis=1) == len(contexts.tails),
        first=int(numbers[first[0]]),
    )
    return rules, reached, head[reached]


def _worst_values(game: Game) -> GameWeights:
    """Return each context's value after its worse old bit, with odds that can be coded.

    A bit that would be too rare is made likelier if it leads toward the home row. Otherwise it is
    made likelier or forbidden, whichever loses less.
    """
    most = np.float32(_MOST_LIKELIER)
    home, away = game.worth()
    totals = np.minimum(home + away, np.maximum(home, most * away))
    values = game.values(np.where(home > 0, np.minimum(totals, most * home), away))
    worst: GameWeights = np.minimum(values[0], values[1])
    return worst


def _rounded_odds(game: Game) -> Ints:
    """Return the odds by old bit and context. The rarer bit's round down, which costs little."""
    home, away = game.worth().astype(np.float64)
    share = np.minimum(home, away) / np.maximum(home + away, np.finfo(np.float64).tiny)
    rarer = np.maximum(share * CERTAIN, LEAST_ODDS).astype(np.int64)
    odds: Ints = np.where(home < away, rarer, CERTAIN - rarer)
    odds[away * _MOST_LIKELIER < home] = CERTAIN
    odds[(home == 0) | game.rules.impossible] = 0
    return odds


def _levelled_logs(game: Game, contexts: Contexts, head: Ints) -> Ints:
    """Return the logarithms of the context weights, shifted so that every phase gains alike.

    Value iteration alone would even out the phases of a long period too slowly.
    """
    logs, corridor = log2_above(game.weights[:-1]), contexts.corridor
    if corridor.period == 2:
        return logs
    phases = contexts.head.heights[head] % corridor.period
    gains = np.full(corridor.period, np.iinfo(np.int64).max)
    np.minimum.at(gains, phases, log2_above(_worst_values(game)) - logs)
    in_turn = -corridor.ones * np.arange(corridor.period) % corridor.period
    lacking = gains.sum() // corridor.period - gains[in_turn]
    shifts = np.empty_like(gains)
    shifts[in_turn] = np.cumsum(lacking) - lacking
    return logs + shifts[phases]
