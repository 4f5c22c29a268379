"""This module gives the power spectrum of a constraint at capacity, or of a code."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from lbcc.analysis.bounds.bounding import TIGHT
from lbcc.analysis.bounds.density import Band, best_tilt, tilted, without_whole_word
from lbcc.analysis.perron import SlowMixingError
from lbcc.analysis.plots import plot_spectra
from lbcc.analysis.signals.chain_spectrum import chain_spectrum
from lbcc.analysis.signals.chains import Chain, maxentropic, on_wire
from lbcc.analysis.signals.encoder_chains import encoder_chain
from lbcc.analysis.signals.power import Spectrum as Spectrum
from lbcc.analysis.signals.samples import sample_of, sample_spectrum
from lbcc.code import Code, require_code
from lbcc.constraints.constraint import Constraint
from lbcc.constraints.keywords import ConstraintKeywords
from lbcc.constraints.parse import parse_constraint
from lbcc.errors import GraphTooLargeError, LbccError, UsageError
from lbcc.graphs.capacity import part_of_highest_capacity
from lbcc.graphs.components import branching_components
from lbcc.graphs.graph import FORBIDDEN, Graph
from lbcc.graphs.partition import merged
from lbcc.support.arguments import refuse_beside_code
from lbcc.support.figures import require_plotting
from lbcc.support.progress import Progress, silent

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_STATES = 100_000
MAX_EDGES = 1 << 19


def spectrum(
    code: Code | None = None,
    *,
    plot: str | os.PathLike[str] | None = None,
    progress: Progress = silent,
    **keywords: Unpack[ConstraintKeywords],
) -> Spectrum:
    """Return the spectrum of a code on random data, or of the constraint that keywords name.

    >>> spectrum(rds=2).sum_variance
    0.5
    """
    if plot is not None:
        require_plotting(plot)
    if code is None:
        constraint = parse_constraint(**keywords)
        found = _at_capacity(constraint, progress)
        curves = {"the constraint at capacity": found}
    else:
        require_code(code)
        refuse_beside_code(keywords)
        constraint, found = code.constraint, _of_code(code, progress)
        curves = {f"{code.scheme} {code.s}/{code.m}{'' if found.exact else ', measured'}": found}
        if plot is not None:
            with suppress(LbccError):
                curves["its constraint at capacity"] = _at_capacity(constraint, progress)
    if plot is not None:
        plot_spectra(plot, constraint.describe(), curves)
    return found


def _at_capacity(constraint: Constraint, progress: Progress) -> Spectrum:
    local, band = without_whole_word(constraint.long_run_form())
    weights = constraint.alphabet.weights
    try:
        progress("building the graph")
        graph = local.lazy_graph(MAX_STATES)
        part, tilt = part_of_highest_capacity(graph), 0.0
        if part is None:
            raise LbccError("the constraint's capacity is 0, so it has no spectrum at capacity")
        if band:
            part, tilt = _richest_in_band(graph, weights, band)
        bits = np.array(weights)[np.nonzero(part.next != FORBIDDEN)[1]]
        start = int(np.argmax(constraint.wire.byte_starts(part)))
        progress(f"finding the spectrum of {part.states:,} states")
        chain = maxentropic(tilted(part, weights, tilt), bits, start)
        if found := _exact(chain, constraint):
            return found
        raise LbccError("the constraint has several spectra at capacity")
    except GraphTooLargeError as error:
        raise UsageError(
            f"the constraint is past the limits of a spectrum: {error}; "
            "build a code for it, and give that with --code"
        ) from None


def _richest_in_band(graph: Graph, weights: Sequence[int], band: Band) -> tuple[Graph, float]:
    """Return the part of highest capacity within the band, and the tilt that puts it there."""
    parts = [merged(part) for part in branching_components(graph)]
    tilts = [(part, best_tilt([part], weights, band)) for part in parts]
    part, best = max(tilts, key=lambda pair: pair[1].bounds[0])
    if best.bounds[0] <= 0:
        raise LbccError("the other rules leave too little room for the overall --gc")
    if len(parts) > 1 and best_tilt(parts, weights, band).bounds[1] > best.bounds[0] + TIGHT:
        raise LbccError("with this overall --gc, lbcc finds no single spectrum at capacity")
    return part, best.tilt


def _of_code(code: Code, progress: Progress) -> Spectrum:
    most_edges = MAX_EDGES // (1 if code.constraint.wire.levels_per_bit == 1 else 2)
    if code.carries == "messages" and (chain := encoder_chain(code.record.coder, most_edges)):
        progress("following the encoder")
        with suppress(SlowMixingError):
            if found := _exact(chain, code.constraint):
                return found
    progress("encoding a sample")
    return sample_spectrum(*sample_of(code))


def _exact(chain: Chain, constraint: Constraint) -> Spectrum | None:
    recurrent = on_wire(chain, constraint.wire).recurrent()
    return chain_spectrum(recurrent) if recurrent else None
