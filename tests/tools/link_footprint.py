"""What a link costs on small processors. From tests/: python -m tools.link_footprint"""

import re
import tempfile
from pathlib import Path

from support import firmware_files
from targets.c.rigs import CORTEX_M0, SMALL_AVR, STRICT, call, write_sources
from targets.links.classic import CLASSICS, write_classic
from targets.links.links import BALANCED, PROGRAMS, TINY, WINDOW, link_code

FAST = {**BALANCED, "optimize": "speed"}
PUBLISHED = {
    "balanced, speed": FAST,
    "balanced": BALANCED,
    "(6,1), speed": {**WINDOW, "optimize": "speed"},
    "(6,1)": WINDOW,
    "tiny": TINY,
}
CHUNK_BYTES = 64
_CALLS = "tx_init tx_submit tx_busy tx_next rx_init rx_push rx_length".split()  # noqa: SIM905


def costs(source, packets, shortest, longest, chunk=None, target=CORTEX_M0):
    """What programs/costs.c reports."""
    sizes = [f"-DPACKETS={packets}u", f"-DSHORTEST={shortest}u", f"-DLONGEST={longest}u"]
    sizes += [f"-DCHUNK={chunk}u"] * bool(chunk)
    image = target.link([source, PROGRAMS / "costs.c"], source.parent, *sizes)
    report = target.emulate(image, *["-icount", "shift=10"] * (target is CORTEX_M0))
    return {label: int(number, 16) for label, number in map(str.split, report)}


def each_byte(report, unit="data_bytes"):
    """The cost of sending and of receiving."""
    return tuple(round(report[it] / report[unit]) for it in ("sending", "receiving"))


def m0_flash(source, *more_calls):
    """Of both directions without the self-test, with the library routines that they call."""
    image = source.with_suffix(".elf")
    kept = ",".join(f"--undefined=line_{name}" for name in (*_CALLS, *more_calls))
    pruned = (
        "-ffunction-sections",
        "-fdata-sections",
        f"-Wl,--gc-sections,--entry=line_tx_next,{kept}",
    )
    CORTEX_M0.gcc(*pruned, source, *CORTEX_M0.link_flags, "-o", image)
    return CORTEX_M0.section_bytes(image, ".text", ".data", ".ARM.exidx")


def attiny(source, packet_bytes):
    """What programs/attiny.c takes. Its static RAM is given without the packet's buffer."""
    image = source.with_suffix(".elf")
    flags = "-mmcu=attiny45 -std=c99 -Os -ffunction-sections -fdata-sections -Wl,--gc-sections"
    call(
        "avr-gcc",
        *flags.split(),
        *STRICT,
        "-I",
        source.parent,
        PROGRAMS / "attiny.c",
        source,
        "-o",
        image,
    )
    flash, data, zeroed = map(int, call("avr-size", image).splitlines()[1].split()[:3])
    listing = call("avr-objdump", "-d", image)
    functions = re.findall(r"^0*(\w+) <(\S+)>:\n(.*?)(?:\n\n|\Z)", listing, re.M | re.S)
    bodies = {address: body for address, _, body in functions}

    def depth(address):
        body = bodies[address]
        assert not re.search(r"\ticall|\tout\t0x3d", body), "the stack cannot be bounded"
        callees = set(re.findall(r"\tr(?:call|jmp)\t.*; 0x(\w+)", body)) & (
            bodies.keys() - {address}
        )
        frame = body.count("\tpush\t") + 2 * body.count("\trcall\t.+0 ")
        return 2 + frame + max(map(depth, callees), default=0)

    main = next(address for address, name, _ in functions if name == "main")
    symbols = [line.split() for line in call("avr-nm", "-S", image).splitlines()]
    own = sum(int(it[1], 16) for it in symbols if it[3:] and it[3].startswith(("line_", "__mul")))
    ram = {"static RAM": data + zeroed - packet_bytes, "stack": depth(main)}
    return {"link's flash": own, "program's flash": flash + data, **ram}


def column(source, rate, packet_bits, longest=256):
    def pair(numbers):
        return "{} / {}".format(*numbers)

    long = costs(source, 50, longest, longest)
    mixed = costs(source, 20_000, 0, min(longest, 63))
    sizes = {n: f"{packet_bits(n):,}" if n <= longest else "" for n in (0, 16, 256)}
    return {
        "Rate": rate,
        **{f"Bits for a packet of {n} bytes": bits for n, bits in sizes.items()},
        "Flash": f"{m0_flash(source):,}",
        "with `tx_fill` and `rx_feed`": f"{m0_flash(source, 'tx_fill', 'rx_feed'):,}",
        "RAM": long["state"],
        "A data byte, a byte a call": pair(each_byte(long)),
        "A data byte, through `tx_fill` and `rx_feed`": pair(
            each_byte(costs(source, 50, longest, longest, min(CHUNK_BYTES, longest // 4)))
        ),
        "A data byte in packets of 16": pair(each_byte(costs(source, 200, 16, 16))),
        "A byte of idle": pair([long["sending_idle"], long["receiving_idle"]]),
        "The worst call": pair(max(long[it], mixed[it]) for it in ("worst_next", "worst_push")),
    }


def main(directory):
    """Prints the table of docs/firmware.md."""
    columns = {}
    for label, (bits, _) in CLASSICS.items():
        source = write_classic(label, directory)
        columns[label] = column(source, f"8/{bits}", lambda n, bits=bits: bits * (n + 5))
    for label, keywords in PUBLISHED.items():
        code = link_code(keywords)
        [source] = write_sources(firmware_files(code), directory)
        sizes = code.link.packet_bits, code.link.max_packet
        columns[label] = column(source, f"{code.s}/{code.m}", *sizes)
    rows = [["", *columns], ["---"] * (1 + len(columns))]
    rows += [[row, *(str(it[row]) for it in columns.values())] for row in columns[label]]
    print("\n".join(f"| {' | '.join(row)} |" for row in rows))
    print(f"\n{label} on an ATtiny45:", attiny(source, code.link.max_packet))
    for label in ("balanced, speed", "balanced"):
        code = link_code({**PUBLISHED[label], "wire": "uart"})
        [source] = write_sources(firmware_files(code), directory)
        cycles = each_byte(costs(source, 8, 256, 256, target=SMALL_AVR), "coded_bytes")
        print(f"{label} on a UART: {m0_flash(source):,} bytes of flash on the Cortex-M0;", end=" ")
        print("an ATmega328P sends and receives a coded byte in {} / {} cycles".format(*cycles))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
