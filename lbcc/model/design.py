"""A design is a code as a search finds it and a file saves it, before it is proved."""

import hashlib
import json
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from lbcc.constraints.constraint import Constraint
from lbcc.model.arithmetic import ArithmeticMachine
from lbcc.model.fixed import FixedMachine
from lbcc.model.forms import FORMS, Machine
from lbcc.model.link import Link
from lbcc.model.messages import lower_messages
from lbcc.model.options import (
    DEFAULT_FRAME_BYTES,
    DEFAULT_STRAND_LENGTH,
    FIRST_EDITION_SCHEMES,
    BuildOptions,
)
from lbcc.model.spread import Spread, spread_of
from lbcc.record.framings import Framing, Packets, Words
from lbcc.record.record import Record
from lbcc.support.arguments import as_flags

_LONGEST_PLAIN_NAME = 40


@dataclass(frozen=True)
class Stricter:
    """This describes the stricter constraint that a code was built for. It is only reported."""

    description: str
    capacity: float | None
    exact_table_bytes: int | None
    """A table budget of this size would avoid the stricter constraint. It is None if unknown."""


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    constraint: Constraint
    options: BuildOptions
    machine: Machine
    capacity: float | None = None
    """This is the capacity of the user's constraint in bits a symbol, if it is known."""
    stricter: Stricter | None = None
    given_name: str | None = None
    found_by: str | None = None
    """This scheme found the machine, where the options leave the scheme open."""
    link: Link | None = None

    @property
    def scheme(self) -> str:
        return self.found_by or self.options.scheme

    @property
    def carries(self) -> Literal["messages", "packets", "words"]:
        """Name what the code's API takes, which decides its framing."""
        return "words" if self.options.length else "packets" if self.options.link else "messages"

    @property
    def s(self) -> int:
        return self.machine.s

    @property
    def m(self) -> int:
        return self.machine.m

    @property
    def rate(self) -> float:
        return self.s / self.m

    @property
    def wire_rate(self) -> float:
        """Return the data bits for each level, counting the levels that the wire adds."""
        return float(Fraction(self.s, self.m) / self.constraint.wire.levels_per_bit)

    @property
    def body(self) -> int:
        """Return how many of the m symbols lie between the primers, and so can carry data."""
        return self.m - len(self.options.prefix + self.options.suffix)

    @property
    def share(self) -> float | None:
        """Return the rate as a share of the capacity, where that is known."""
        return self.s / self.body / self.capacity if self.capacity else None

    @property
    def frame_bytes(self) -> int:
        if isinstance(self.machine, ArithmeticMachine):
            return self.machine.frame_bytes
        return self.options.frame_bytes or DEFAULT_FRAME_BYTES

    @property
    def net_rate(self) -> Fraction:
        """Return the rate on a long message, counting the bits that end its frames."""
        assert not isinstance(self.machine, FixedMachine)
        return Fraction(self.frame_bytes, self.machine.coded_bytes(self.frame_bytes))

    @property
    def formula_bytes(self) -> int:
        """Return the size of the tables by the frozen formula, which searches compare."""
        return (self.link or self.machine).table_bytes

    @property
    def table_bytes(self) -> int:
        """Return a bound on the firmware's constant data, with the shortcuts of a link."""
        framing = self.record.framing if self.link else None
        if not isinstance(framing, Packets):
            return self.formula_bytes
        return self.formula_bytes + framing.shortcuts.added_bytes(framing.coder, framing.tables)

    @property
    def lookahead(self) -> int | None:
        """Return the look-ahead in blocks, or None if the decoder needs a whole frame or word."""
        return self.machine.lookahead

    @property
    def encoder_states(self) -> int | None:
        return self.machine.encoder_states

    @cached_property
    def spread(self) -> Spread | None:
        """Return how far one wrong bit can spread, or None for a link, which drops the packet."""
        return None if self.link else spread_of(self.record.coder)

    @property
    def decoder_window(self) -> int | None:
        """Return the blocks that one wrong bit can spoil; None means a frame, word or packet."""
        return self.spread.blocks if self.spread else None

    @property
    def version(self) -> int:
        """Return the first version of the saved code that can express this design."""
        later = self.options.link or self.options.free_primers or not self.constraint.fits_format_1
        later |= self.scheme not in FIRST_EDITION_SCHEMES
        return 2 if later else FORMS[self.machine.form].version

    def identity(self) -> dict[str, object]:
        """Return all that decides the coded bits, with the constraint that they must obey."""
        stated = self.constraint.keywords() if self.version == 1 else self.constraint.document()
        identity: dict[str, object] = {"constraint": stated, "scheme": self.scheme}
        if self.carries == "messages":
            identity |= {"frame_bytes": self.frame_bytes, "checksum": self.options.checksum}
        if self.link:
            identity["link"] = self.link.document()
        if self.options.free_primers:
            identity["free_primers"] = True
        return {**identity, "machine": self.machine.document()}

    @cached_property
    def fingerprint(self) -> str:
        canonical = json.dumps(self.identity(), sort_keys=True, separators=(",", ":"))
        return hashlib.sha256(canonical.encode()).hexdigest()[:16]

    @cached_property
    def record(self) -> Record:
        """Return the frozen tables and constants that are proved and then printed as source."""
        labels = self.name, self.fingerprint, self.scheme, self.constraint.describe()
        machine, options, wire = self.machine, self.options, self.constraint.wire
        framing: Framing
        if isinstance(machine, FixedMachine):
            framing = Words(machine.lower(), options.free_primers)
        elif self.link:
            framing = self.link.lower(self.fingerprint, wire.lsb_first, options.max_table_bytes)
        else:
            framing = lower_messages(machine, self.frame_bytes, options.checksum, self.fingerprint)
        line = self.constraint.alphabet, wire.name, wire.lsb_first
        return Record(*labels, tuple(self.flags), *line, framing, self.constraint)

    @property
    def name(self) -> str:
        return self.given_name or self.default_name

    @property
    def default_name(self) -> str:
        """Name the constraint, and add the fingerprint if other flags were given too."""
        stem, changed = self.constraint.stem + "_link" * self.options.link, self._keywords()
        if self.options.length and not (
            stem.startswith("dna") and self.options.length == DEFAULT_STRAND_LENGTH
        ):
            stem += f"_n{self.options.length}"
        changed = {key: it for key, it in changed.items() if key not in ("length", "link")}
        if not changed and len(stem) <= _LONGEST_PLAIN_NAME:
            return stem
        scheme = [self.scheme] if "scheme" in changed else []
        return "_".join([stem[:_LONGEST_PLAIN_NAME].rstrip("_"), *scheme, self.fingerprint[:8]])

    @property
    def flags(self) -> list[str]:
        """Return the arguments of `lbcc build` that make this code again."""
        if self.constraint.flags is None:
            return ["--code", f"{self.name}.json"]
        name = {"name": self.name} if self.name != self.default_name else {}
        return [*self.constraint.flags, *as_flags(self._keywords() | name)]

    def _keywords(self) -> dict[str, object]:
        """Return the keywords of the options that the constraint does not imply."""
        keywords = self.options.keywords()
        if not self.constraint.fits_format_1:
            keywords.pop("edition", None)
        return keywords

    def __repr__(self) -> str:
        return f"<{self.name}: {self.scheme} {self.s}/{self.m}, fingerprint {self.fingerprint}>"
