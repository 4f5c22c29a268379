"""This module lowers a machine to frames of messages, which docs/formats/stream.md defines."""

from dataclasses import replace

import numpy as np

from lbcc.model.arithmetic import ArithmeticMachine
from lbcc.model.blocks import BlockMachine
from lbcc.record.coders import BIT
from lbcc.record.framings import ArithmeticMessages, BlockMessages, Messages
from lbcc.record.tables import Table, by_name


def lower_messages(
    machine: BlockMachine | ArithmeticMachine, frame_bytes: int, checksum: bool, fingerprint: str
) -> Messages:
    shared = frame_bytes, checksum, int(fingerprint[:4], 16), int(fingerprint[4:12], 16)
    if isinstance(machine, ArithmeticMachine):
        padding = (BIT - 1) // machine.stretch
        return ArithmeticMessages(
            machine.lower(), *shared, padding, delay_bytes=1, trailer_reach=None, tables={}
        )
    coder, homing = machine.lower(), machine.homing
    messages = BlockMessages(
        coder,
        *shared,
        max_padding=(homing.unit_bits * coder.s - 1) // (8 * coder.m),
        delay_bytes=homing.longest // 8 + 1,
        trailer_reach=None,
        tables=by_name(Table.of("home_path", np.packbits(homing.bits, axis=1, bitorder="little"))),
        closing_bits=machine.closing_bits,
        unit_bits=homing.unit_bits,
    )
    # This is the most coded bytes of a frame from its last data block on.
    closing_bytes = (coder.m + coder.tail_bits + homing.longest) // 8 + 1
    return replace(messages, trailer_reach=closing_bytes + messages.coded_size(messages.held_bytes))
