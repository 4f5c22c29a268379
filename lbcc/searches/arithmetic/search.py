"""The search for an arithmetic code: small trial codes choose a density for the final code."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice

from lbcc.constraints.constraint import Constraint
from lbcc.errors import NoCodeError, ProofError
from lbcc.model.arithmetic import MAX_PERIOD, ArithmeticMachine
from lbcc.model.options import BuildOptions
from lbcc.searches.arithmetic.contexts import Contexts
from lbcc.searches.arithmetic.odds import solve
from lbcc.searches.arithmetic.sizing import Request, densities, largest_contexts
from lbcc.searches.editions import Arithmetic, Learning
from lbcc.support.progress import report


def find_arithmetic(
    constraint: Constraint, options: BuildOptions, limits: Arithmetic
) -> ArithmeticMachine:
    """Return the best machine. Its `s` and `m` are a full frame's, so s/m is its net rate."""
    request = Request.of(constraint, options, limits)
    trial = best_trial(request)
    final = _largest_machine(request, Fraction(trial.ones, trial.period), limits.most_contexts)
    # A copy has tables of its own, which leaves the cached machine as it was.
    return replace(max(trial, final or trial, key=_net_rate))


def rate_ceiling(constraint: Constraint, options: BuildOptions, limits: Arithmetic) -> Fraction:
    """Quickly find a net rate that `find_arithmetic` does not beat. Both raise the same errors."""
    request = Request.of(constraint, options, limits)
    trial = best_trial(request)
    if trial.period == 2 and trial.preview >= limits.telling_preview:
        return _net_rate(trial) + limits.gain_over_trial
    density = Fraction(trial.ones, trial.period)
    final = largest_contexts(request, density, limits.most_contexts, request.table_bytes)
    if final and final.kept > limits.trial_contexts:
        return Fraction(1)
    return _net_rate(find_arithmetic(constraint, options, limits))


def _net_rate(machine: ArithmeticMachine) -> Fraction:
    return Fraction(machine.s, machine.m)


def best_trial(request: Request) -> ArithmeticMachine:
    """Build a small code for each of the most promising densities, and return the best."""
    candidates = densities(request)
    if not candidates or request.span == 1:
        raise NoCodeError(
            "--scheme arithmetic needs a density a/b strictly inside the band, with b at most "
            f"{MAX_PERIOD}, at which the other rules leave a choice (--rds allows only 1/2)"
        )
    budget, most = request.table_bytes, request.limits.trial_contexts
    fitting = (it for it in candidates if largest_contexts(request, it, most, budget))
    tried = islice(fitting, request.limits.tried_densities)
    found = [_largest_machine(request, it, most) for it in tried]
    trials = [it for it in found if it]
    if not trials:
        raise NoCodeError(f"no arithmetic code fits in {budget:,} bytes of tables")
    return max(trials, key=_net_rate)


def _largest_machine(request: Request, density: Fraction, most: int) -> ArithmeticMachine | None:
    budget = request.table_bytes
    while contexts := largest_contexts(request, density, most, budget):
        # The odds may guarantee nothing, or the self-test may not fit the rest of the budget.
        with suppress(ProofError):
            machine = _machine(contexts, request.frame_bytes, request.limits.learning)
            if machine.table_bytes <= request.table_bytes:
                return machine
        budget = contexts.table_bytes - 1
    return None


@lru_cache(maxsize=8)
def _machine(contexts: Contexts, frame_bytes: int, learning: Learning) -> ArithmeticMachine:
    report(f"finding the odds of an arithmetic code with {contexts.kept:,} contexts")
    solution = solve(contexts, learning)
    unsized = ArithmeticMachine(
        ell=contexts.window.ell,
        preview=contexts.preview,
        memory=contexts.memory,
        longest_run=contexts.corridor.longest_run,
        ones=contexts.corridor.ones,
        period=contexts.corridor.period,
        heads=contexts.head.next,
        tails=contexts.tails,
        first_head=contexts.first_head,
        first_tail=contexts.first_tail,
        middle=contexts.middle,
        rows=2 * contexts.offsets + contexts.tails.size,
        mirrored=contexts.mirrored,
        odds=solution.odds,
        edge_weights=solution.edge_weights,
        context_weights=solution.context_weights,
        stretch=0,
        extra=0,
        burst=0,
        frame_bytes=frame_bytes,
    )
    return unsized.sized()
