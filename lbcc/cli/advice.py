"""`build` and `search` warn of surprising codes, and point to flags that give a better one."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from lbcc.building import parse_request
from lbcc.constraints.alphabet import BINARY
from lbcc.errors import NoCodeError
from lbcc.model.design import Design
from lbcc.model.options import BuildKeywords
from lbcc.searches.advice import advice_on
from lbcc.searches.request import find_code
from lbcc.support.names import name_warning


def cautions_about(code: Design) -> Iterator[str]:
    """Yield the ways in which a code that was built as asked may not do what was meant."""
    if warning := name_warning(code.name):
        yield warning
    if code.carries == "words":
        yield from _about_words(code)
    if code.link and code.constraint.wire.name == "uart" and not code.link.pulls_uart_into_step:
        yield "a UART may not synchronise on this link's idle pattern; start the receiver first"
    # The length tag has 16 bits, so it cannot see the loss of a multiple of 64 KiB.
    if code.carries == "messages" and code.frame_bytes % 1024 == 0 and not code.options.checksum:
        yield "with this --frame-bytes, lost frames can go unnoticed; make it odd or add --checksum"


def _about_words(code: Design) -> Iterator[str]:
    alphabet = code.constraint.alphabet
    for rule in code.constraint.rules:
        if rule.horizon > code.m:
            yield (
                f"the window never applies: a word has {code.m:,} {alphabet.unit}, so nothing "
                f"ensures that {rule.describe(alphabet)}; shorten the window"
                + "; --gc without --ell bounds the whole word"
                * (alphabet != BINARY)
            )
    if alphabet == BINARY:
        yield (
            "each word is proved alone, and words sent back to back may break the constraint; "
            "for packets on a wire, build with --link in place of --length"
        )


def advice_on_search(keywords: dict[str, Any]) -> str | None:
    """Return the advice for the code that `build` would make from these keywords."""
    constraint, options = parse_request(cast(BuildKeywords, keywords))
    if options.edition > 1 and len(constraint.rules) < 2:
        return None
    try:
        return advice_on(constraint, options, find_code(constraint, options))
    except NoCodeError:
        return None  # only a scheme that `auto` does not try has a code


@contextmanager
def advising(keywords: dict[str, Any]) -> Iterator[None]:
    """Add the advice to the message of a search that finds no code."""
    try:
        yield
    except NoCodeError as error:
        advice = advice_on(*parse_request(cast(BuildKeywords, keywords)), None)
        raise NoCodeError(f"{error}; {advice}") if advice else error from None
