"""Every table and constant of a record is corrupted in turn.

The proof must refuse some corruption of each. Whatever it accepts must still be a right code, as
judged by running its Python module against the constraint's definition.
"""

import random
from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
from definitions import obeys
from support import STREAM_CODES, built, constraint_of

from lbcc.errors import ProofError
from lbcc.proof import record as proof
from lbcc.record.record import FORMS
from lbcc.record.tables import Table
from lbcc.targets.python import module_of

SAMPLES = {
    "counts": {"ell": 4, "delta": 1, "scheme": "ranked", "rate": "6/7", "frame_bytes": 21},
    "backward counts": {**STREAM_CODES["backward"], "rate": "7/11"},
    "table": {"ell": 4, "delta": 1, "scheme": "split", "rate": "3/4", "checksum": True},
    "backward table": STREAM_CODES["backward_printed"],
    "block": {"rll": "1:3", "scheme": "block", "rate": "1/2"},
    "sliding": {"rll": "1:7", "scheme": "split", "rate": "2/3"},
    "arithmetic": {"ell": 10, "delta": 1, "scheme": "arithmetic", "max_table_bytes": "1K"},
    "fixed": {"dna": True, "max_run": 2, "length": 12, "prefix": "AC", "suffix": "GT"},
    "counts link": {"ell": 4, "delta": 1, "link": True, "max_m": 9, "max_packet": 9, "crc": 8},
    "sliding link": {"max_run": 3, "link": True, "scheme": "split", "max_m": 4, "max_packet": 9},
}
# Any value of these gives a right code. The fast module checks the last two before it uses them.
FREE = {"checksum", "free_primers", "memory", "longest_run"}
PLACES = 5


def changed_arrays(array, rng):
    for place in {0, array.size - 1, *rng.sample(range(array.size), min(array.size, PLACES))}:
        for change in {1, 1 << rng.randrange(max(int(array.max()).bit_length(), 1))}:
            copy = array.copy()
            copy.flat[place] ^= array.dtype.type(change)
            yield copy


def corruptions(value, rng):
    """Yield the name of a table or constant within the value, and the value with it changed."""
    if isinstance(value, Table):
        yield from (("", replace(value, array=it)) for it in changed_arrays(value.array, rng))
        yield "exact_bits", replace(value, exact_bits=int(value.array.max()).bit_length() - 1)
    elif isinstance(value, np.ndarray):
        yield from (("", it) for it in changed_arrays(value, rng))
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from ((f"{key} {at}", value | {key: it}) for at, it in corruptions(item, rng))
    elif is_dataclass(value):
        for name in (field.name for field in fields(value) if field.name not in FREE):
            for at, other in corruptions(getattr(value, name), rng):
                yield f"{name} {at}", replace(value, **{name: other})
    elif isinstance(value, bool):
        yield "", not value
    elif isinstance(value, int):
        # Frames are rounded up to bytes, which can hide a smaller change than 9.
        yield from (("", it) for it in {value - 1, value + 1, value - 9, 2 * value, -1} - {value})
    elif isinstance(value, str) and value:
        yield "", value[:-1] + value[-1].translate(str.maketrans("01ACGT", "10CGTA"))


def is_right(record, keywords):
    module, rng, rules = module_of(record), random.Random(1), constraint_of(keywords)
    if record.carries == "words":
        values = [0, (1 << record.s) - 1, *(rng.getrandbits(record.s) for _ in range(200))]
        words = [module.encode_word(value) for value in values]
        decoded = [*map(module.decode_word, words)] == values
        return decoded and all(obeys(word, **rules) for word in words)
    if record.carries == "packets":
        sizes = range(record.framing.max_packet + 1)
        transmitter, packets = module.Transmitter(), [rng.randbytes(size) for size in sizes] * 2
        for packet in packets:
            transmitter.send(packet)
        line = transmitter.drain()
        decoded = module.Receiver().feed(line) == packets
    else:
        messages = [rng.randbytes(size) for size in range(24)]
        coded = [*map(module.encode, messages)]
        line, decoded = b"".join(coded), [*map(module.decode, coded)] == messages
    return decoded and obeys("".join(f"{byte:08b}" for byte in line), **rules)


def escapes(keywords, refusals=ProofError):
    """Yield each part whose corruption is never refused, and each wrong code that is accepted."""
    code = built(**keywords)
    refused, accepted = set(), []
    for part, framing in corruptions(code.record.framing, random.Random(1)):
        record = replace(code.record, framing=framing)
        try:
            proof.prove(record, code.constraint)
            accepted.append((part, record))
        except refusals:
            refused.add(part)
    assert len(refused) > 5
    yield from (
        f"no corruption of {part} is refused" for part, _ in accepted if part not in refused
    )
    for part, record in accepted:
        try:
            right = is_right(record, keywords)
        except Exception:
            right = False
        if not right:
            yield f"a wrong code is accepted, with a corrupt {part}"


@pytest.mark.sampled(5)
@pytest.mark.parametrize("name", SAMPLES)
def test_a_corrupt_record_is_refused_or_is_still_right(name):
    assert is_right(built(**SAMPLES[name]).record, SAMPLES[name])
    assert [*escapes(SAMPLES[name])] == []


@pytest.mark.sampled(4)
@pytest.mark.parametrize(("kind", "prover"), proof.PROVERS, ids=lambda it: it.__name__)
def test_the_audit_fails_without_each_prover(kind, prover, monkeypatch):
    records = {name: built(**keywords).record for name, keywords in SAMPLES.items()}
    names = [
        name
        for name, it in records.items()
        if any(isinstance(part, kind) for part in (it.coder, it.framing))
    ]
    monkeypatch.setattr(proof, "PROVERS", [it for it in proof.PROVERS if it != (kind, prover)])
    # Later provers rely on this one, and may now fail in any way. That is no escape.
    assert any(any(escapes(SAMPLES[name], refusals=Exception)) for name in names)


def test_every_form_is_audited():
    assert {built(**keywords).record.form for keywords in SAMPLES.values()} == set(FORMS)


@pytest.mark.parametrize(
    ("constant", "change", "cause"),
    [
        ("closing_bits", -3, "misses the home state"),
        ("closing_bits", 3, "a path home is missing"),
        ("delay_bytes", -1, "before it knows its size"),
        ("trailer_reach", -16, "trailer for data"),
        ("unit_bits", 1, "whole number of bytes"),
    ],
)
def test_a_wrong_size_of_frame_is_refused(constant, change, cause):
    code = built(ell=6, delta=1)
    framing = code.record.framing
    wrong = replace(framing, **{constant: getattr(framing, constant) + change})
    with pytest.raises(ProofError, match=cause):
        proof.prove(replace(code.record, framing=wrong), code.constraint)


def test_too_little_room_for_padding_is_refused():
    code = built(**STREAM_CODES["ranked_padded"])
    wrong = replace(code.record.framing, max_padding=0)
    with pytest.raises(ProofError, match="padding"):
        proof.prove(replace(code.record, framing=wrong), code.constraint)


def test_a_record_cannot_be_changed_after_its_proof():
    record = built(ell=6, delta=1).record
    for table in record.tables.values():
        with pytest.raises(ValueError, match="read-only"):
            table.entries[0] = 0
    with pytest.raises(AttributeError):
        record.framing.closing_bits = 0
