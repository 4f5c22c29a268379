"""NAME.h and NAME.c of a code that carries messages."""

from lbcc.model.design import Design
from lbcc.targets.c.answers import bare_answer, message_answer, noise_blocks, reference_module
from lbcc.targets.c.groups import plan_groups
from lbcc.targets.render import render

_ANSWER_BLOCKS = 2


def c_sources(design: Design) -> dict[str, str]:
    view = {"framing": design.framing, "plan_groups": plan_groups, **_known_answer(design)}
    return {
        f"{design.name}.h": render("c/message/header.h.j2", design, **view),
        f"{design.name}.c": render("c/message/source.c.j2", design, **view),
    }


def _known_answer(design: Design) -> dict[str, object]:
    reference = reference_module(design)
    if message := message_answer(design, reference):
        return {"message": message}
    blocks = noise_blocks(design.s, _ANSWER_BLOCKS)
    return {"message": None, "bare": bare_answer(design, reference, blocks)}
