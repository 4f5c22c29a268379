"""What a code costs on a Cortex-M0 with -Os. From tests/: python -m tools.footprint"""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from support import built, firmware_files
from targets.c.rigs import CORTEX_M0, PROGRAMS, call, write_sources

from lbcc.bench.baseline import _word as word_of_8b10b

DATA_BYTES = 1024
_WINDOW = {"ell": 6, "delta": 1}
PUBLISHED = {
    "(6,1)": _WINDOW,
    "with checksum": {**_WINDOW, "checksum": True},
    "split": {**_WINDOW, "scheme": "split", "rate": "5/6"},
    "block": {"rds": 6, "max_run": 5, "scheme": "block", "rate": "8/10"},
}
_HEADER_OF_8B10B = """
#include <stddef.h>
#include <stdint.h>
#define LINE_OK 0
#define LINE_ENCODED_SIZE(n) ((n) / 4u * 5u)
typedef int line_status, line_encoder, line_decoder;
line_status line_encode(const uint8_t *, size_t, uint8_t *, size_t, size_t *);
line_status line_decode(const uint8_t *, size_t, uint8_t *, size_t, size_t *);
"""


@dataclass(frozen=True)
class Footprint:
    rate: str
    flash: int
    encoder_flash: int
    decoder_flash: int
    encoding: float
    decoding: float
    encoder_state: int
    decoder_state: int
    stack: int


def measure(keywords, directory):
    code = built(**keywords, name="line")
    [source] = write_sources(firmware_files(code), directory)
    alone = [_flash(_linked(source, f"-DLINE_WITH_{other}=0")) for other in ("DECODER", "ENCODER")]
    whole = _linked(source)
    costs = _workload(source)
    return Footprint(f"{code.s}/{code.m}", _flash(whole), *alone, *costs, _stack(whole))


def measure_8b10b(directory):
    """The instructions a data byte of a table-driven 8b/10b, encoding and decoding."""
    words, bytes_of = [0] * 512, [0b11 << 9] * 1024
    for before in (False, True):
        for byte in range(256):
            word, after = word_of_8b10b(byte, before)
            words[before << 8 | byte] = after << 10 | word
            unsent = bytes_of[word] >> 9 & ~(1 << before)
            bytes_of[word] = unsent << 9 | (before != after) << 8 | byte
    text = (PROGRAMS / "8b10b.c").read_text()
    text = text.replace("WORDS", str(words)[1:-1]).replace("BYTES", str(bytes_of)[1:-1])
    return _workload(*write_sources({"line.h": _HEADER_OF_8B10B, "line.c": text}, directory))[:2]


def _workload(source):
    """Instructions a data byte in each direction, and the size of each direction's state."""
    log = source.with_name("instructions.log")
    image = CORTEX_M0.link([source, PROGRAMS / "workload.c"], source.parent, f"-D{DATA_BYTES=}")
    report = CORTEX_M0.emulate(image, "-singlestep", "-d", "exec,nochain", "-D", log)
    states = [int(line.split()[1], 16) for line in report]
    marks = [at for at, line in enumerate(log.read_text().splitlines()) if line.endswith(" mark")]
    assert len(marks) == 3
    return (marks[1] - marks[0]) / DATA_BYTES, (marks[2] - marks[1]) / DATA_BYTES, *states


def _linked(source, *flags):
    """Every function and table of the source, with the library routines that they call."""
    image = source.with_suffix(".elf")
    pruned = "-Wl,--gc-sections,--entry=line_selftest"
    CORTEX_M0.gcc(*flags, source, *CORTEX_M0.link_flags, pruned, "-o", image)
    return image


def _flash(image):
    return CORTEX_M0.section_bytes(image, ".text", ".data", ".ARM.exidx")


def _stack(image):
    """The deepest chain of calls in the disassembly, where every push of a function adds up."""
    listing = call("arm-none-eabi-objdump", "-d", image)
    assert not re.search(r"\tblx\t|\t(add|mov)\tsp, r", listing), "the stack cannot be bounded"
    bodies = dict(re.findall(r"^\w+ <(\S+)>:\n(.*?)(?:\n\n|\Z)", listing, re.M | re.S))

    def depth(function):
        body = bodies[function]
        pushed = sum(4 * len(group.split(",")) for group in re.findall(r"\tpush\t{(.*)}", body))
        reserved = sum(map(int, re.findall(r"\tsub\tsp, #(\d+)", body)))
        callees = set(re.findall(r"\tb[a-z.]*\t\w+ <([^+>]+)", body)) - {function}
        return pushed + reserved + max(map(depth, callees), default=0)

    return max(map(depth, bodies))


def table(footprints, baseline):
    """The table of docs/reference/messages.md."""
    rows = {
        "Rate": "{0.rate}",
        "Flash, both directions": "{0.flash:,}",
        "Flash, encoder alone": "{0.encoder_flash:,}",
        "Flash, decoder alone": "{0.decoder_flash:,}",
        "Instructions a data byte, encoding": "{0.encoding:.0f}",
        "Instructions a data byte, decoding": "{0.decoding:.0f}",
        f"Encoding, as a multiple of 8b/10b's {baseline[0]:.1f}": "{1:.1f}",
        f"Decoding, as a multiple of 8b/10b's {baseline[1]:.1f}": "{2:.1f}",
        "State, encoder": "{0.encoder_state}",
        "State, decoder": "{0.decoder_state}",
        "Stack": "{0.stack}",
    }
    lines = [["Code", *footprints], ["---"] * (1 + len(footprints))]
    encoding, decoding = baseline
    columns = [(it, it.encoding / encoding, it.decoding / decoding) for it in footprints.values()]
    lines += [[label, *(cell.format(*it) for it in columns)] for label, cell in rows.items()]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measured = {label: measure(flags, Path(scratch)) for label, flags in PUBLISHED.items()}
        print(table(measured, measure_8b10b(Path(scratch))))
