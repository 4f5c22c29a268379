"""Several commands share these flags. The library checks their values."""

import argparse
from typing import Any

from lbcc.constraints.keywords import FLAGS

_CONSTRAINT = {keyword: flag.settings for keyword, flag in FLAGS.items()}
_SEARCH: dict[str, dict[str, Any]] = {
    "edition": {
        "type": int,
        "metavar": "1|2",
        "help": "the rules by which a code is chosen (2 finds better codes)",
    },
    "optimize": {
        "metavar": "rate|speed",
        "help": "speed takes a code that needs only table look-ups, within 16K (default rate)",
    },
    "scheme": {"help": "auto, ranked, split, block, arithmetic, subgraph, dyck, backward or fixed"},
    "m": {"type": int, "help": "the coded bits in a block"},
    "max_m": {"type": int, "metavar": "M", "help": "the longest block to try"},
    "rate": {"metavar": "S/M", "help": "exactly S data bits in each M coded bits"},
    "max_lookahead": {"type": int, "metavar": "N", "help": "a limit on the decoder's look-ahead"},
    "max_table_bytes": {"metavar": "N", "help": "the budget for tables, such as 8K (default 4M)"},
    "word_bits": {"type": int, "metavar": "32|64", "help": "the widest arithmetic (default 64)"},
    "frame_bytes": {"metavar": "N", "help": "the data bytes in a frame (default 16449)"},
    "checksum": {"action": "store_true", "help": "end each message with a CRC-32"},
    "link": {"action": "store_true", "help": "build a packet transmitter and receiver"},
    "max_packet": {"type": int, "metavar": "N", "help": "bytes in a packet, at most (default 256)"},
    "crc": {"type": int, "metavar": "8|16|32", "help": "the bits of a packet's CRC (default 32)"},
    "length": {"type": int, "metavar": "N", "help": "words of exactly N symbols (DNA: 200)"},
    "prefix": {"metavar": "WORD", "help": "every word begins with WORD"},
    "suffix": {"metavar": "WORD", "help": "every word ends with WORD"},
    "free_primers": {"action": "store_true", "help": "excuse violations inside the two primers"},
}


class _Once(argparse.Action):
    """argparse would keep the last value, and a rule that the user asked for would be lost."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        found: argparse.Namespace,
        value: Any,
        flag: Any = None,
    ) -> None:
        if getattr(found, self.dest) not in (None, value):
            parser.error(f"{flag} is given twice, but cannot be repeated")
        setattr(found, self.dest, value)


def add_constraint_flags(parser: argparse.ArgumentParser) -> None:
    _add(parser, "the constraint (several flags mean all of them)", _CONSTRAINT)


def add_search_flags(parser: argparse.ArgumentParser) -> None:
    _add(parser, "the code", _SEARCH)


def constraint_keywords(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the constraint flags that were given, as the library's keywords."""
    keywords = _given(arguments, _CONSTRAINT)
    if "graph" in keywords:
        from lbcc.constraints.graph_input import labelled_graph

        # A command may parse these more than once, but a pipe can be read only once.
        keywords["graph"] = labelled_graph(keywords["graph"])
    return keywords


def search_keywords(arguments: argparse.Namespace) -> dict[str, Any]:
    return _given(arguments, _SEARCH)


def _add(parser: argparse.ArgumentParser, title: str, flags: dict[str, dict[str, Any]]) -> None:
    group = parser.add_argument_group(title)
    for keyword, settings in flags.items():
        settings = {"action": _Once, "default": None, **settings}
        group.add_argument("--" + keyword.replace("_", "-"), **settings)


def _given(arguments: argparse.Namespace, flags: dict[str, dict[str, Any]]) -> dict[str, Any]:
    return {key: value for key in flags if (value := getattr(arguments, key)) is not None}
