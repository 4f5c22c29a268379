"""A code as plain data: what a search finds, a file saves and the templates read."""

import hashlib
import json
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, cast

from lbcc.constraints.constraint import Constraint
from lbcc.model.forms import FORMS, Machine
from lbcc.model.link import Link
from lbcc.model.message import FramedMachine, Framing
from lbcc.model.options import (
    DEFAULT_FRAME_BYTES,
    DEFAULT_STRAND_LENGTH,
    FIRST_EDITION_SCHEMES,
    BuildOptions,
)
from lbcc.model.spread import Spread
from lbcc.support.arguments import as_flags

_LONGEST_PLAIN_NAME = 40


@dataclass(frozen=True)
class Stricter:
    """The stricter constraint a code was built for. It is reported and never emitted."""

    description: str
    capacity: float | None
    exact_table_bytes: int | None
    """A table budget that would avoid it, if one is known."""


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    constraint: Constraint
    options: BuildOptions
    machine: Machine
    capacity: float | None = None
    """Of the constraint that was asked for, in bits a symbol; None where not computed."""
    stricter: Stricter | None = None
    given_name: str | None = None
    found_by: str | None = None
    """The scheme that found the machine, where the options leave that open."""
    link: Link | None = None

    @property
    def scheme(self) -> str:
        return self.found_by or self.options.scheme

    @property
    def carries(self) -> Literal["messages", "packets", "words"]:
        """What the code's API deals in, which decides its framing."""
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
        """Data bits a level, which differs from the rate where the wire adds levels of its own."""
        return float(Fraction(self.s, self.m) / self.constraint.wire.levels_per_bit)

    @property
    def body(self) -> int:
        """The symbols of m that lie between the primers, which carry nothing under any code."""
        return self.m - len(self.options.prefix + self.options.suffix)

    @property
    def share(self) -> float | None:
        """Of the capacity, where that is known."""
        return self.s / self.body / self.capacity if self.capacity else None

    @property
    def frame_bytes(self) -> int:
        own = FORMS[self.machine.form].frame_bytes(self.machine)
        return own or self.options.frame_bytes or DEFAULT_FRAME_BYTES

    @property
    def net_rate(self) -> Fraction:
        """On a long message, with all that ends its frames."""
        machine = cast(FramedMachine, self.machine)
        return Fraction(self.frame_bytes, machine.coded_bytes(self.frame_bytes))

    @property
    def table_bytes(self) -> int:
        return (self.link or self.machine).table_bytes

    @property
    def lookahead(self) -> int | None:
        """In blocks; None where the decoder needs a whole frame or word."""
        return self.machine.lookahead

    @property
    def encoder_states(self) -> int | None:
        return self.machine.encoder_states

    @cached_property
    def spread(self) -> Spread | None:
        """None for a link too, which drops the packet."""
        return None if self.link else FORMS[self.machine.form].spread(self.machine)

    @property
    def decoder_window(self) -> int | None:
        """The blocks that one wrong bit can spoil; None for its frame, word or packet."""
        return self.spread.blocks if self.spread else None

    @property
    def version(self) -> int:
        """The first version of the saved code that can express it."""
        later = self.options.link or self.options.free_primers or not self.constraint.fits_format_1
        later |= self.scheme not in FIRST_EDITION_SCHEMES
        return 2 if later else FORMS[self.machine.form].version

    def identity(self) -> dict[str, object]:
        """Everything that decides the coded bits, and the constraint they are proved to obey."""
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
    def framing(self) -> Framing:
        if self.carries != "messages":
            raise AttributeError(f"this code has {self.carries}, not frames")
        machine = cast(FramedMachine, self.machine)
        return Framing(machine, self.frame_bytes, self.options.checksum, self.fingerprint)

    @property
    def name(self) -> str:
        return self.given_name or self.default_name

    @property
    def default_name(self) -> str:
        """The constraint's stem where that settles the code; otherwise the fingerprint helps."""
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
        """The arguments of `lbcc build` that make this code again."""
        if self.constraint.flags is None:
            return ["--code", f"{self.name}.json"]
        name = {"name": self.name} if self.name != self.default_name else {}
        return [*self.constraint.flags, *as_flags(self._keywords() | name)]

    def _keywords(self) -> dict[str, object]:
        """Those of the options that the constraint does not imply."""
        keywords = self.options.keywords()
        if not self.constraint.fits_format_1:
            keywords.pop("edition", None)
        return keywords

    def __repr__(self) -> str:
        return f"<{self.name}: {self.scheme} {self.s}/{self.m}, fingerprint {self.fingerprint}>"
