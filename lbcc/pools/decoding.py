"""This module decodes a pool: it runs stages of rising cost until the file is restored."""

from collections.abc import Callable, Iterator
from contextlib import closing, nullcontext
from dataclasses import replace
from functools import partial

import numpy as np

from lbcc.code import Code
from lbcc.errors import CompilerError
from lbcc.formats.names import RECORD_FORMATS, require_format, word_format
from lbcc.pools.consensus.search import Search
from lbcc.pools.diagnosis import Diagnosis, Leftovers, diagnose
from lbcc.pools.discovery import pools_among
from lbcc.pools.identify import (
    Pool,
    PoolError,
    ScarceStrandsError,
    choose,
    list_of,
    marks_of,
    parse_pool_id,
    require_known_version,
)
from lbcc.pools.intact import ReadStatus, add_trimmed, add_whole
from lbcc.pools.layout import Layout
from lbcc.pools.reads import Reading, Reads
from lbcc.pools.report import HEADING, report_rows
from lbcc.pools.restoring import Recovery, restore
from lbcc.pools.sieve import sieve_for
from lbcc.pools.spool import Spool
from lbcc.pools.strands import Marks, Stage, Strands
from lbcc.support.arguments import whole_number
from lbcc.support.limits import MAX_THREADS
from lbcc.support.progress import Notify, Progress, silent
from lbcc.transfer.common import Output, fastest, writing

# A pool whose size is unknown is taken to lack as many strands as were found, or else so many.
_LEAST_LACKING = 8


def decode_pool(
    code: Code,
    reads: Reading,
    *,
    format: str | None = None,
    pool: str | None = None,
    lenient: bool = False,
    thorough: bool = False,
    threads: int = 1,
    report: Output | None = None,
    progress: Progress = silent,
    notify: Notify = silent,
) -> Recovery:
    """Restore a file from its reads.

    `reads` is a Path, an open file, a file's content, or a list of sequences or of Paths. A Path
    may be a folder.

    PoolError is raised unless the file is restored. With `lenient`, a partial file is returned if
    at least its size is known. With `thorough`, every stage runs, so that the reported margin
    counts all the strands that can be found. `report` implies that, and gets a CSV row for each
    strand, even if the file is not restored.
    """
    layout = Layout.of(code)
    wanted = None if pool is None else parse_pool_id(pool, layout)
    if format is not None:
        format = word_format(format, code.constraint.alphabet)
        require_format(format, RECORD_FORMATS, "a fixed code")
    threads = whole_number("--threads", threads, 1, MAX_THREADS)
    module, keywords = fastest(code, threads, notify)
    with (
        nullcontext() if report is None else writing(report) as write,
        closing(Spool()) as spool,
        closing(Strands(code, partial(module.decode_words, **keywords))) as strands,
    ):
        decoder = _Decoder(code, Reads(code, spool, progress, notify), strands, wanted, progress)
        decoder.read(reads, format)
        outcome = decoder.run(thorough or report is not None, threads, notify)
        if write:
            write(b"".join(decoder.report(outcome)))
    if isinstance(outcome, Recovery) and outcome.problem and not lenient:
        problem = PoolError(outcome.problem, outcome.cause, outcome.advice)
        problem.pools = [outcome.pool, *outcome.other_pools]
        raise problem
    if isinstance(outcome, PoolError):
        raise outcome
    return outcome


class _Decoder:
    """A decoder holds the state of one call of `decode_pool`."""

    def __init__(
        self, code: Code, reads: Reads, strands: Strands, wanted: int | None, progress: Progress
    ) -> None:
        self._code, self._reads, self._strands, self._wanted = code, reads, strands, wanted
        self._layout, self._progress = strands.layout, progress
        self._statuses = np.zeros(0, dtype=np.uint8)
        self._pools: list[Pool] = []
        self._search: Search | None = None
        self._chosen: Pool | None = None
        self._hint = ""

    def read(self, reads: Reading, format: str | None) -> None:
        """Read the input, and keep the strands of all reads that have no error."""
        if isinstance(reads, str):
            self._hint = "; a str is taken as the reads themselves, so give a file as a Path"
        statuses, first = [self._statuses], 0
        for words in self._reads.read(reads, format):
            statuses.append(add_whole(self._code, words, first, self._strands))
            first += len(words)
        self._statuses = np.concatenate(statuses)

    def run(self, thorough: bool, threads: int, notify: Notify) -> Recovery | PoolError:
        """Return as much of the file as can be restored, or else the reason why none can be."""
        try:
            recovery = self._recovery(thorough, threads, notify)
        except PoolError as error:
            if isinstance(error, ScarceStrandsError):
                found = self._diagnosis(max(self._pools[0].data_strands, _LEAST_LACKING))
                error = PoolError(str(error), found.cause, found.advice)
            error.pools = [self._layout.id_text(pool.id) for pool in self._pools]
            return error
        if recovery.restored:
            return recovery
        found = self._diagnosis(recovery.needed)
        return replace(recovery, cause=found.cause, advice=found.advice)

    def report(self, outcome: Recovery | PoolError) -> Iterator[bytes]:
        yield HEADING
        if isinstance(outcome, Recovery) and self._chosen:
            self._progress("writing the report")
            tracer = self._search.tracer if self._search else None
            yield from report_rows(self._strands, self._chosen, outcome, tracer)

    def _recovery(self, thorough: bool, threads: int, notify: Notify) -> Recovery:
        recovery = chosen = tried = None
        for stage in self._stages(threads, notify):
            self._progress("putting the strands in order")
            self._pools = pools_among(self._strands)
            self._chosen = chosen = choose(self._pools, self._wanted, self._layout)
            if chosen is None:
                continue
            require_known_version(chosen.header, self._layout.id_text(chosen.id))
            if chosen != tried and chosen.has_enough_strands(self._layout) and not thorough:
                recovery, tried = self._restore(chosen, stage), chosen
                if recovery.restored:
                    break
        else:
            recovery = self._restore(chosen, stage) if chosen else None
        if not (recovery and chosen):
            raise self._no_pool()
        if self._wanted not in (None, chosen.id, int(recovery.pool, 16)) and recovery.restored:
            raise self._no_pool()  # Only the first bits of its id match the wanted id.
        others = [other for other in self._pools if other is not chosen]
        if others and self._wanted is None:
            notify(
                f"the reads mix {len(self._pools)} pools; lbcc took "
                f"{chosen.describe(self._layout)} rather than {others[0].describe(self._layout)}; "
                "--pool chooses another"
            )
        if self._search:
            self._search.note_solved(marks_of(self._pools))
        return replace(
            recovery,
            other_pools=[self._layout.id_text(other.id) for other in others],
            error_rate=self._search.tracer.error_rate() if self._search else None,
        )

    def _no_pool(self) -> PoolError:
        """Return the error for reads that hold no pool, or not the wanted one."""
        code, reads = self._code, self._reads
        if self._pools and self._wanted is not None:
            wanted, listed = self._layout.id_text(self._wanted), list_of(self._pools, self._layout)
            return PoolError(
                f"no header of pool {wanted} was read, nor enough of its strands; found {listed}",
                "wrong_pool",
            )
        if not reads.total:
            return PoolError(f"the input holds no reads{self._hint}", "no_reads")
        length, found = reads.lengths.most_common(1)[0][0], self._diagnosis(None)
        return PoolError(
            f"no pool of {code.name} is among the {reads.total:,} reads (its strands have {code.m} "
            f"{code.constraint.alphabet.unit}; the commonest length is {length:,}); "
            f"{found.advice}{self._hint}",
            found.cause,
        )

    def _diagnosis(self, needed: int | None) -> Diagnosis:
        left = self._search.leftovers() if self._search else None
        # The search leaves out stubs, and there may be nothing else.
        if left and (left.depth or len(left.lengths)):
            return diagnose(self._code, left, needed)
        unused = np.ones(len(self._statuses), dtype=np.bool_)
        for entries in self._strands.entries(marks_of(self._pools)):
            unused[entries["read"]] = False
        sizes = [len(word) for batch in self._reads.again() for word in batch.words.split("\n")]
        lengths = np.array(sizes, dtype=np.intp)[unused[: len(sizes)]]
        depth = (~unused).sum() / max(sum(pool.data_strands for pool in self._pools), 1)
        left = Leftovers(lengths, np.ones_like(lengths), float(depth), clustered=False)
        return diagnose(self._code, left, needed)

    def _stages(self, threads: int, notify: Notify) -> Iterator[Stage]:
        """Run the stages in order, and yield the stage whenever it may have added strands."""
        yield Stage.INTACT
        add_trimmed(self._code, self._reads, self._statuses, self._strands, self._progress)
        yield Stage.TRIMMED
        try:
            self._search = Search(self._code, self._reads, self._strands, threads, self._progress)
        except CompilerError as error:
            notify(f"only reads without an error are used, as clustering is done in C: {error}")
            return
        yield from self._search.gather(self._known)
        yield from self._search.repair(self._sifted(), self._lacking)

    def _known(self) -> Marks:
        """Return the marks of the pools found so far, by which the search filters its guesses.

        The result is empty as long as the data strands of the chosen pool cannot be recognised.
        """
        chosen = choose(self._pools, self._wanted, self._layout)
        recognisable = chosen and (chosen.data_strands or chosen.strands_needed(self._layout))
        return marks_of(self._pools if recognisable else [])

    def _sifted(self) -> Callable[[], Marks]:
        """Return `_known`, but with a sieve if the strands so far give one."""
        sieve = sieve_for(self._strands, self._chosen, self._known()) if self._chosen else None
        return lambda: replace(sieve, **vars(self._known())) if sieve else self._known()

    def _lacking(self) -> int | None:
        """Return how many more strands the file needs, or None if that is unknown."""
        pool = self._chosen
        needed = pool.strands_needed(self._layout) if pool else None
        return needed - pool.data_strands if pool and needed else None

    def _restore(self, pool: Pool, stage: Stage) -> Recovery:
        statuses = self._statuses.copy()
        if self._search:
            statuses[self._search.reads_of(marks_of([pool]))] = ReadStatus.USED
        return restore(self._strands, pool, statuses, stage, self._progress)
