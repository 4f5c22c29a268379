"""What the templates of a link see, in every target."""

from lbcc.model.design import Design
from lbcc.model.link import Link
from lbcc.targets.render import render

_WIRE_ADVICE = {
    "plain": "Send each coded byte most significant bit first, with nothing between the bytes.",
    "lsb": "Send each coded byte least significant bit first, with nothing between the bytes.",
    "nrzi": "Send each coded byte most significant bit first, a 1 as a change of level.",
    "uart": "Send the coded bytes through a UART as 8N1, with no pause between them.",
}


def link_of(design: Design) -> Link:
    assert design.link is not None
    return design.link


def render_link(template: str, design: Design, **values: object) -> str:
    """`words` names the templates that turn blocks into bits and back."""
    link = link_of(design)
    view = {
        "link": link,
        "tables": link.tables,
        "words": "counts" if link.machine.cuts_words else "blocks",
        "wire_advice": _WIRE_ADVICE[design.constraint.wire.name],
    }
    return render(template, design, **view | values)
