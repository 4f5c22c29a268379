"""This module declares the Verilog target, and gathers what its templates need."""

from functools import lru_cache
from math import gcd

from lbcc.record.coders import BlockCoder, CountsCoder
from lbcc.record.framings import Packets
from lbcc.record.record import Record
from lbcc.targets.emit import Target, View
from lbcc.targets.verilog import invariants
from lbcc.targets.verilog.answers import answers_of
from lbcc.targets.verilog.counts import counts_of
from lbcc.targets.verilog.link import Link, Packer, serial_roms, table_sender
from lbcc.targets.verilog.roms import bits_for
from lbcc.targets.verilog.tables import body_checker, decoder_of, encoder_of, stream_checker

_SERIAL_STAGES = 5
# A graph of more states is better kept in block RAM.
_SMALL_GRAPH = 128


def pace_of(record: Record) -> dict[str, int]:
    """Return how many clocks a block takes or, in a link, a coded byte."""
    if isinstance(record.framing, Packets):
        return {"clocks_per_byte": Link(record.framing).clocks_per_byte}
    return {"clocks_per_block": record.m + 1 if isinstance(record.coder, CountsCoder) else 1}


def missing_proof(record: Record) -> str | None:
    """Return why NAME_proof.ys cannot prove this code, or None if it can."""
    reason = _view(record)["no_proof"]
    return None if reason is None else str(reason)


@lru_cache(maxsize=1)
def _view(record: Record) -> View:
    coder = record.coder
    assert isinstance(coder, BlockCoder)
    link = Link(record.framing) if isinstance(record.framing, Packets) else None
    if isinstance(coder, CountsCoder):
        view, places, rom_bits = _counts_view(coder, link)
    else:
        view, places, rom_bits = _tables_view(coder, link)
    try:
        proof = invariants.invariants_of(record.definition, places, rom_bits)
        view |= {"invariants": proof, "places": places, "no_proof": None}
    except invariants.NoProofError as reason:
        view["no_proof"] = reason
    return (
        {**view, "link": link, "bits_for": bits_for, "gcd": gcd}
        | pace_of(record)
        | answers_of(record)
    )


def _counts_view(coder: CountsCoder, link: Link | None) -> tuple[View, invariants.Places, int]:
    """Return the view, the encoder's places, and the bits in its table."""
    counts = counts_of(coder)
    view: View = {"serial": True, "stages": _SERIAL_STAGES, "counts": counts}
    view["small_graph"] = coder.states <= _SMALL_GRAPH
    rom_bits = counts.zero_counts.entries.size * counts.rank_bits
    if not link:
        return view, invariants.counts_places(coder), rom_bits
    view |= {"roms": serial_roms(link), "packer": Packer([1])}
    return view, invariants.counts_link_places(link), rom_bits


def _tables_view(coder: BlockCoder, link: Link | None) -> tuple[View, invariants.Places, int]:
    encoder, lookahead = encoder_of(coder), coder.lookahead or 0
    view: View = {
        "serial": False,
        "stages": max(3 * lookahead + 1, 2),
        "decoder": decoder_of(coder),
    }
    if not link:
        view |= {"encoder": encoder, "checker": stream_checker(encoder, coder.m)}
        return view, invariants.table_places(encoder, coder.m), encoder.outputs.size * coder.m
    sender = table_sender(link)
    view |= {"encoder": sender.encoder, "checker": body_checker(encoder, coder.m, lookahead)}
    view |= {"sender": sender, "packer": sender.packer}
    return view, invariants.table_link_places(sender), sender.encoder.outputs.size * coder.m


VERILOG = Target(
    "Verilog",
    ("counts", "table", "sliding"),
    {
        ".v": "verilog/{}/design.v.j2",
        "_tb.v": "verilog/{}/testbench.v.j2",
        "_proof.ys": "verilog/proof/script.ys.j2",
        ".core": "verilog/core.j2",
    },
    _view,
)
