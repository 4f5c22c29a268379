"""This module lists the keywords of a constraint, each with its flag and the rule that parses it.

The rules of a constraint are ordered as they are first named here.
"""

import os
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Protocol, TypedDict, get_type_hints


class Flag:
    def __init__(self, rule: str | None, *, later: bool = False, **settings: Any) -> None:
        self.rule = rule
        """This names the rule as "module:Class" in this package. It is None if there is no rule."""
        self.later = later
        """This is true if the flag was added after edition 1."""
        self.settings = settings
        """These are the keyword arguments for argparse's `add_argument`."""


class NetworkxGraph(Protocol):
    def is_directed(self) -> bool: ...


Percents = str | tuple[float, float]


class ConstraintKeywords(TypedDict, total=False):
    """Every library function that takes a constraint accepts these keywords."""

    ell: Annotated[
        int | None, Flag("window:Window", type=int, metavar="L", help="the length of the window")
    ]
    delta: Annotated[
        int | None,
        Flag("window:Window", type=int, metavar="D", help="every window has weight L/2 +- D"),
    ]
    strong: Annotated[
        bool,
        Flag("strong:Strong", action="store_true", help="so does each longer one of even length"),
    ]
    weight: Annotated[
        str | tuple[int, int] | None,
        Flag("window:Window", metavar="LO:HI", help="every window has a weight from LO to HI"),
    ]
    window: Annotated[
        str | tuple[int, int, int] | Sequence[str | tuple[int, int, int]] | None,
        Flag(
            "window:Window",
            later=True,
            action="append",
            metavar="L:LO:HI",
            help="every L symbols have a weight from LO to HI; repeatable",
        ),
    ]
    gc: Annotated[
        Percents | Sequence[Percents] | None,
        Flag(
            "gc_content:GcContent",
            action="append",
            metavar="LO:HI[@L]",
            help="LO to HI percent G or C in every L bases (repeatable), in the window of --ell, "
            "or else in the whole word; implies --dna",
        ),
    ]
    rds: Annotated[
        int | None,
        Flag(
            "running_sum:RunningSum",
            type=int,
            metavar="SPAN",
            help="the running digital sum spans at most SPAN",
        ),
    ]
    max_run: Annotated[
        int | None,
        Flag("run_length:RunLength", type=int, metavar="R", help="no run is longer than R"),
    ]
    rll: Annotated[
        str | tuple[int, float | None] | None,
        Flag(
            "rll:RunLengthLimited",
            later=True,
            metavar="D:K",
            help="at least D zeros between ones, and at most K in a row; K may be inf",
        ),
    ]
    forbid: Annotated[
        str | Sequence[str] | None,
        Flag(
            "motifs:Motifs",
            action="append",
            metavar="WORD",
            help="WORD never occurs; repeatable; DNA may have IUPAC letters",
        ),
    ]
    graph: Annotated[
        str | os.PathLike[str] | NetworkxGraph | Mapping[str, object] | None,
        Flag(
            "automaton:Automaton",
            later=True,
            metavar="FILE",
            help="every word labels a path of this graph, in GraphML, GEXF, GML or JSON",
        ),
    ]
    dna: Annotated[
        bool, Flag(None, action="store_true", help="the alphabet is ACGT; G and C have weight 1")
    ]
    wire: Annotated[
        str | None,
        Flag(None, metavar="plain|lsb|nrzi|uart", help="how coded bytes become levels"),
    ]


FLAGS: dict[str, Flag] = {
    keyword: hint.__metadata__[0]
    for keyword, hint in get_type_hints(ConstraintKeywords, include_extras=True).items()
}
