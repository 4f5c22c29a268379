"""The choice of a link's marker and data code. docs/internals/rules.md states the rules."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from lbcc.errors import NoCodeError
from lbcc.model.blocks import BlockMachine
from lbcc.model.design import Design
from lbcc.model.forms import FORMS
from lbcc.model.link import MAX_MARKER_BITS, Link
from lbcc.model.options import BuildOptions
from lbcc.searches.candidate import Candidate
from lbcc.searches.choices import unbeaten, unbeaten_codes
from lbcc.searches.editions import Links
from lbcc.searches.finder import Finder
from lbcc.searches.link.assembly import assemble
from lbcc.searches.link.markers import MarkedCandidate, Markers
from lbcc.support.progress import report


def find_link_code(finder: Finder) -> Design:
    return _LinkSearch(finder).run()


def unbeaten_links(finder: Finder) -> list[Design]:
    """Return one scheme's links, at the rates worth choosing with the longest marker."""
    designs = []
    for candidate in finder.candidates():
        if marked := next(iter(Markers(candidate, finder.edition.links)), None):
            for code in unbeaten_codes(replace(finder, only=marked)):
                report(f"trying markers for {code.scheme} at {code.s}/{code.m}")
                with suppress(NoCodeError):
                    designs.append(_LinkSearch(replace(finder, options=code.options)).run())
        if designs:
            break
    # Each link now has its best marker, so it may beat one that it did not beat before.
    return unbeaten(designs)


@dataclass
class _LinkSearch:
    finder: Finder
    first: Candidate | None = None
    to_beat: float = 0
    """A further graph must have more capacity than this."""
    found: list[tuple[Design, Link]] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)

    def run(self) -> Design:
        options = self.finder.options
        for candidate in self.finder.candidates(lambda: self.to_beat):
            if candidate.capacity <= self.to_beat:
                continue
            earlier = len(self.found)
            self._try_schemes(candidate)
            if self.found and options.s:
                break
            self.to_beat = max(self.to_beat, float(self._floor if options.s else self._rate))
            # A graph of less capacity can help only if the budget limits the rate on this one.
            sizes = [link.table_bytes for _, link in self.found[earlier:]]
            roomy = max(sizes, default=0) <= self._limits.roomy_share * options.max_table_bytes
            if sizes and (roomy or self._is_acceptable(candidate)):
                if self.finder.graphs.has_full_capacity(candidate):
                    break
                self.to_beat = candidate.capacity
        if not self.found:
            raise NoCodeError(self._why_none())
        return self._choice()

    def _why_none(self) -> str:
        if self.first is None:
            return (
                f"there is no marker of at most {MAX_MARKER_BITS} bits: the data needs each of "
                "the constraint's rarest words, or its complement; loosen the constraint"
            )
        if not self.refusals:
            try:
                # This search fails as the others did, and names the reason.
                replace(self.finder, only=self.first).find()
            except NoCodeError as error:
                self.refusals.append(str(error))
        return f"with the marker forbidden in data, {self.refusals[0]}"

    @property
    def _limits(self) -> Links:
        return self.finder.edition.links

    @property
    def _rate(self) -> Fraction:
        return max((link.machine.rate for _, link in self.found), default=Fraction(0))

    @property
    def _floor(self) -> Fraction:
        """No code of this rate or less can be chosen any more."""
        s, m = self.finder.options.s, self.finder.options.m
        return self._limits.good_enough * (Fraction(s, m) if s and m else self._rate)

    def _is_acceptable(self, candidate: Candidate) -> bool:
        return self._rate >= self._limits.acceptable * Fraction(candidate.capacity)

    def _try_schemes(self, candidate: Candidate) -> None:
        asked, schemes, limits = self.finder.options, self.finder.schemes, self._limits
        markers = Markers(candidate, limits)
        counting = schemes[0] in FORMS["counts"].schemes
        small = candidate.graph.states <= limits.small_graph_states
        trials = [replace(asked, scheme=scheme) for scheme in schemes]
        if counting and asked.word_bits > limits.first_word_bits:
            trials.insert(0, replace(trials[0], word_bits=limits.first_word_bits))
        for options in trials:
            if self._is_acceptable(candidate) or (self.found and asked.s):
                return
            if small and counting and options.scheme == schemes[0]:
                for marked in markers:
                    self._try(marked, options)
            else:
                misses = limits.most_misses if small and options.scheme == asked.scheme else 1
                self._try_sparingly(markers, options, misses)

    def _try_sparingly(self, markers: Markers, options: BuildOptions, misses: int) -> None:
        """Try one code for each marker length, all at the rate of the first code that is found.

        This is for slow searches. It stops when `misses` markers have given no code.
        """
        for of_length in markers.by_length():
            for marked in of_length:
                if machine := self._try(marked, options):
                    options = replace(options, s=machine.s, m=machine.m)
                    break
                if not (misses := misses - 1):
                    return

    def _try(self, candidate: MarkedCandidate, options: BuildOptions) -> BlockMachine | None:
        self.first = self.first or candidate
        finder = replace(self.finder, only=candidate, options=options)
        if options.s and options.m:
            [search] = finder.searches()
            code = next(((it, search) for it in search.feasible([(options.s, options.m)])), None)
        else:
            code = finder.best(lambda: self._floor)
        if code is None:
            return None
        machine, search = code
        try:
            link = assemble(
                candidate.marked, machine, options, candidate.constraint.wire, self._limits
            )
        except NoCodeError as error:
            self.refusals.append(f"the link of rate {machine.s}/{machine.m} fails: {error}")
        else:
            self.found.append((replace(self.finder.design(link.machine, search), link=link), link))
        return machine

    def _choice(self) -> Design:
        """Filter the links by packet bits and then by table size, and minimise the total bits."""
        found, limits, packet = self.found, self._limits, self._limits.typical_packet
        if self.finder.graphs.constraint.wire.name == "uart":
            found = [it for it in found if it[1].pulls_uart_into_step] or found
        fewest = min(link.packet_bits(packet) for _, link in found)
        found = [it for it in found if limits.similar_speed * it[1].packet_bits(packet) <= fewest]
        least = min(link.table_bytes for _, link in found)
        found = [it for it in found if it[1].table_bytes <= limits.similar_tables * least]
        sizes = range(packet + 1)
        return min(found, key=lambda it: (sum(map(it[1].packet_bits, sizes)), it[1].table_bytes))[0]
