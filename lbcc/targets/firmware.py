"""The firmware pair, NAME.h and NAME.c."""

from lbcc.record.framings import Packets, Words
from lbcc.record.record import FORMS, Record
from lbcc.record.tables import Table, by_name
from lbcc.targets.answers import bare_answer, c_bytes, message_answer, noise_blocks, noise_word
from lbcc.targets.c_types import CType
from lbcc.targets.emit import Target, View
from lbcc.targets.firmware_link import link_view
from lbcc.targets.groups import groups_of
from lbcc.targets.python import module_of

_KNOWN_BLOCKS = 2


def _view(record: Record) -> View:
    """Return what the framing's templates need, with the known answer of the self-test."""
    reference, framing = module_of(record), record.framing
    if isinstance(framing, Packets):
        return link_view(record, framing, reference)
    if isinstance(framing, Words):
        known = noise_word(reference)
        value = Table.of("known_value", [*known.value])
        word = Table.of("known_word", c_bytes(known.word))
        return {"tables": {**record.tables, **by_name(value, word)}}
    word_type = CType(f"{record.name}_word", record.coder.word_bits)
    view: View = {
        "types": {"word": word_type, "bits": word_type, "index": CType("size_t", 32)},
        "groups": groups_of(record.coder),
        "message": message_answer(record, reference),
    }
    if not view["message"]:
        view["bare"] = bare_answer(record, reference, noise_blocks(record.s, _KNOWN_BLOCKS))
    return view


FIRMWARE = Target("C", FORMS, {".h": "c/{}/header.h.j2", ".c": "c/{}/source.c.j2"}, _view)
