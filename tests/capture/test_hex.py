"""Bytes that an analyser or a terminal has decoded are read in every usual layout."""

import pytest
from capture.lines import PACKETS, code_of, coded_line, packets_in
from support import built

import lbcc
from lbcc import check


def lines(data, spell, size=16):
    return "".join(spell(at, data[at : at + size]) + "\n" for at in range(0, len(data), size))


def printed(piece):
    return "".join(chr(it) if 32 <= it < 127 else "." for it in piece)


def rows(heading, row):
    def spell(data):
        return heading + lines(data, lambda n, it: row.format(n=n, t=n * 8.7e-5, byte=it[0]), 1)

    return spell


LAYOUTS = {
    "one word": bytes.hex,
    "spaces": lambda data: data.hex(" ").upper(),
    "colons": lambda data: data.hex(":"),
    "dashes": lambda data: "# a comment\n" + data.hex("-"),
    "xxd -p": lambda data: lines(data, lambda _, it: it.hex(), 30),
    "xxd": lambda data: lines(data, lambda n, it: f"{n:08x}: {it.hex(' ', -2):39}  {printed(it)}"),
    "hexdump -C": lambda data: (
        lines(
            data,
            lambda n, it: f"{n:08x}  {it[:8].hex(' '):23}  {it[8:].hex(' '):23}  |{printed(it)}|",
        )
        + f"{len(data):08x}\n"
    ),
    "od -Ax -tx1": lambda data: lines(data, lambda n, it: f"{n:06x} {it.hex(' ')}"),
    "od -tx1": lambda data: (
        lines(data, lambda n, it: f"{n:07o} {it.hex(' ')}") + f"{len(data):07o}"
    ),
    "od -An": lambda data: lines(data, lambda _, it: " " + it.hex(" ")),
    "C": lambda data: (
        "const uint8_t line[] = {\n"
        + lines(data, lambda _, it: "  " + "".join(f"0x{byte:02X}, " for byte in it), 12)
        + f"}};\nunsigned int line_len = {len(data)};\n"
    ),
    "colours": lambda data: "".join(f"\x1b[1;32m{it:02x}\x1b[0m " for it in data),
    "commas": lambda data: lines(data, lambda _, it: it.hex(",")),
    "escapes": lambda data: "".join(f"\\x{it:02x}" for it in data),
    "Arduino": lambda data: lines(
        data, lambda _, it: "10:15:02.123 -> " + " ".join(f"{byte:X}" for byte in it)
    ),
    "log": lambda data: lines(data, lambda _, it: f"[2025-01-06 10:00:00.123] RX: {it.hex(' ')}"),
    "sigrok-cli": rows("", "uart-1: {byte:02X}"),
    "a column": rows("", "0x{byte:02x}"),
    "a headed column": rows("Data\n", "{byte:02X}"),
    "Logic 1": rows("Time [s],Value,Parity Error,Framing Error\n", "{t:.9f},0x{byte:02X},,"),
    "Logic 1 SPI": rows("Time [s],Packet ID,MOSI\n", "{t:.9f},0,0x{byte:02X}"),
    "Logic 2": rows(
        "name,type,start_time,duration,data\n", '"Async Serial","data",{t:.6f},8e-05,0x{byte:02X}'
    ),
    "DSView": rows("Id,Time[ns],0:UART: RX/TX\n", "{n},{t:.2f},{byte:02X}"),
    "no heading": rows("", "{t:.6f};{byte:02x}"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_every_layout_gives_the_bytes(layout, encoding):
    code = code_of("uart")
    data = coded_line(code)
    text = LAYOUTS[layout](data)
    content = text.replace("\n", "\r\n" if encoding == "utf-16" else "\n").encode(encoding)
    assert packets_in(code, content, format="hex") == PACKETS
    verdict = check(content, code=code, format="hex")
    assert (verdict.valid, verdict.symbols) == (True, 10 * len(data))
    with pytest.raises(lbcc.LbccError, match=r"--format hex|--column"):
        check(content, code=code)


@pytest.mark.exhaustive
def test_long_text_loses_nothing_between_blocks(tmp_path):
    code, message = built(ell=6, delta=1), bytes(range(256)) * 1_200
    coded = code.native().encode(message)
    for layout in "one word", "spaces", "xxd", "C":
        lbcc.decode_file(code, LAYOUTS[layout](coded), tmp_path / "out", format="hex")
        assert (tmp_path / "out").read_bytes() == message


def test_a_dump_may_leave_out_repeated_lines():
    dump = "00000000  55 55 55 55  |UUUU|\n*\n00000010  55 ff  |U.|\n00000012\n"
    assert check(dump, max_run=8, format="hex").violation.start == 8 * 17 - 1


def test_the_column_is_named_or_asked_for():
    content = rows("Time [s],Packet ID,MOSI,MISO\n", "{t:.9f},0,0x{byte:02X},0xFF")(b"UUUV")
    with pytest.raises(lbcc.UsageError, match=r"'MOSI', 'MISO'.*--column"):
        check(content, max_run=2, format="hex")
    assert check(content, max_run=2, format="hex", column="MOSI").column_number == 3
    assert not check(content, max_run=2, format="hex", column=4)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("55 55\n55 5G\n", "line 2 holds '5G'"),
        ("55555", "not hex bytes"),
        ("Time,Data\n" + "0.1,0x55\n" * 9 + "0.2,oops\n", "line 11 holds 'oops'"),
        ("RX: 55 55\nTX: 55 55\n", "mixes the bytes"),
        ("0000: 55 55\n0002: 55 55\n0008: 55 55\n", "line 3 does not continue"),
        ("0000000 5556 5555\n0000004 5555 5555\n", "may be swapped"),
    ],
    ids=range(6),
)
def test_what_is_not_hex_is_named(content, reason):
    with pytest.raises(lbcc.FormatError, match=reason):
        check(content, max_run=99, format="hex")
