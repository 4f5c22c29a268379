"""This is the one writer of test vectors. Each framing only says which vectors it has."""

import json
from dataclasses import asdict

from lbcc import __version__
from lbcc.record.record import FORMS, Record
from lbcc.targets.emit import Target, View
from lbcc.targets.python import module_of
from lbcc.targets.vectors.messages import message_vectors
from lbcc.targets.vectors.packets import link_vectors
from lbcc.targets.vectors.words import word_vectors

FORMAT_VERSION = 1

# Each returns the sections of the JSON, and what the template of the C needs.
_VECTORS = {"messages": message_vectors, "packets": link_vectors, "words": word_vectors}


def _view(record: Record) -> View:
    sections, view = _VECTORS[record.carries](record, module_of(record))
    document = {
        "format": "lbcc-vectors",
        "version": FORMAT_VERSION,
        "lbcc": __version__,
        "name": record.name,
        "fingerprint": record.fingerprint,
        "s": record.s,
        "m": record.m,
        **sections,
    }
    text = json.dumps(
        document, indent=2, default=lambda it: it.hex() if type(it) is bytes else asdict(it)
    )
    return view | {"json": text}


VECTORS = Target(
    "--vectors",
    FORMS,
    {
        "_vectors.json": "vectors.json.j2",
        "_vectors.h": "c/vectors.h.j2",
        "_vectors.c": "c/{}/vectors.c.j2",
    },
    _view,
)
