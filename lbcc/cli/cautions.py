"""What a user should know of a code that was built as asked, but may not do what was meant."""

from collections.abc import Iterator

from lbcc.constraints.alphabet import BINARY
from lbcc.model.design import Design
from lbcc.support.names import name_warning


def cautions_about(code: Design) -> Iterator[str]:
    if warning := name_warning(code.name):
        yield warning
    if code.carries == "words":
        yield from _about_words(code)
    if code.link and code.constraint.wire.name == "uart" and not code.link.pulls_uart_into_step:
        yield "this link's idle cannot pull a UART into step, so start the receiver first"
    # The length tag has 16 bits, so it cannot see the loss of a multiple of 64 KiB.
    if code.carries == "messages" and code.frame_bytes % 1024 == 0 and not code.options.checksum:
        yield "with this --frame-bytes, lost frames can go unseen; make it odd or add --checksum"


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
