"""The view of a stream code that the firmware pair, NAME.h and NAME.c, is rendered from."""

from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

import numpy as np

from lbcc.design import Design
from lbcc.emit.c_tables import Table, c_type
from lbcc.emit.python import python_sources
from lbcc.emit.render import render
from lbcc.graphs.graph import FORBIDDEN, Ints
from lbcc.machines.stream import Counts, StreamMachine
from lbcc.machines.table import TableMachine
from lbcc.native.loading import module_from

# The self-test's answers come out of the bytes that every machine reserves.
_ANSWER_MESSAGE = bytes.fromhex("00ff55c3 1e87b4d2 69f0a57c")
_MAX_ANSWER_BYTES = 48
_ANSWER_BITS = f"{0x9E3779B97F4A7C15_F39CC0605CEDC834:0128b}"
_ANSWER_BLOCKS = 2


@dataclass(frozen=True)
class Answer:
    """Data and its code: the bytes of a message, or else the blocks and words of the bare code."""

    data: Table
    coded: Table
    bare: bool
    closing_bit: int = 0


def c_sources(design: Design) -> dict[str, str]:
    framing = design.framing
    shared, encoding, decoding = _tables(framing.machine)
    view = {
        "framing": framing,
        "c_type": c_type,
        "tables": {table.name: table for table in (*shared, *encoding, *decoding)},
        "shared_tables": shared,
        "encoder_tables": encoding,
        "decoder_tables": decoding,
        "answer": _answer(design, reference_module(design)),
    }
    return {
        f"{design.name}.h": render("c/header.h.j2", design, **view),
        f"{design.name}.c": render("c/source.c.j2", design, **view),
    }


def reference_module(design: Design) -> ModuleType:
    """The generated Python, which supplies every answer that the C is held to."""
    [(file, text)] = python_sources(design).items()
    return module_from(text, Path(file))


def _tables(machine: StreamMachine) -> tuple[list[Table], list[Table], list[Table]]:
    """The tables that both directions read, the encoder's own, and the decoder's own."""
    states = machine.graph.states

    def nodes(name: str, values: Ints) -> Table:
        return Table(name, np.where(values == FORBIDDEN, states, values), largest=states)

    turns = np.packbits(machine.homing.turns, axis=1, bitorder="little")
    shared = [nodes("next", machine.graph.next), Table("turns", turns)]
    encoding, decoding = [], [Table("weights", machine.weights)]
    if machine.backward:
        decoding.append(nodes("previous", machine.previous))
    if isinstance(machine, TableMachine):
        encoding += [Table("moves", machine.encoder), nodes("nodes", machine.graph_states)]
        decoding += [
            nodes("ends", machine.ends),
            Table("first_ranks", machine.first_ranks),
            Table("labels", machine.labels),
        ]
    else:
        by_zero = machine.graph.next[:, 0]
        later = machine.counts[-2::-1]
        shared.append(Table("skips", later[:, by_zero] * (by_zero != FORBIDDEN)))
    return shared, encoding, decoding


def _answer(design: Design, reference: ModuleType) -> Answer:
    """The longest message that fits. Where frames are so costly that none does, the bare code."""
    for length in range(len(_ANSWER_MESSAGE), 0, -1):
        if reference.encoded_size(length) <= _MAX_ANSWER_BYTES:
            data = _ANSWER_MESSAGE[:length]
            coded = reference.encode(data)
            return Answer(Table("known_data", [*data]), Table("known_code", [*coded]), bare=False)
    machine = design.framing.machine
    data_bits = _ANSWER_BITS[: _ANSWER_BLOCKS * machine.s]
    coded_bits = reference.encode_bits(data_bits)
    word_bits = coded_bits[:-1] if machine.backward else coded_bits
    return Answer(
        Table("known_data", _numbers_in(data_bits, machine.s)),
        Table("known_code", _numbers_in(word_bits, machine.m)),
        bare=True,
        closing_bit=int(coded_bits[-1]),
    )


def _numbers_in(bits: str, size: int) -> Counts:
    return np.array([int(bits[at : at + size], 2) for at in range(0, len(bits), size)], np.uint64)
