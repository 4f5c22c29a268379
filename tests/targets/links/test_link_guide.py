"""The examples of docs/firmware.md."""

import itertools
import os
import re
from pathlib import Path
from types import SimpleNamespace

import pytest
from definitions import bytes_obey
from support import firmware_files
from targets.c.rigs import CORTEX_M0, HOST, call, write_sources
from targets.c.test_c_guide import example
from targets.links.links import BALANCED, PROGRAMS, link_code

GUIDE_LINK = {**BALANCED, "wire": "uart", "optimize": "speed", "max_packet": 64}
ARDUINO = Path("/usr/share/arduino/hardware/arduino/avr")
LOOPBACK = """
#include <string.h>
#include "example.c"

static uint8_t wire;
static bool arrived;

uint8_t uart_read(void) { return wire; }
void uart_write(uint8_t byte) { wire = byte; uart_receive_interrupt(); }
void enqueue(const uint8_t *packet, size_t n) { arrived = n == 2 && !memcmp(packet, "hi", n); }

int rig_main(void)
{
    link_start();
    line_tx_submit(&tx, (const uint8_t *)"hi", 2);
    for (int i = 0; i < 30; i++) {
        uart_transmit_interrupt();
    }
    uint8_t coded[30];
    const bool by_bytes = arrived;

    arrived = false;
    line_tx_submit(&tx, (const uint8_t *)"hi", 2);
    line_tx_fill(&tx, coded, sizeof coded);
    buffer_received(coded, sizeof coded);
    return !by_bytes || !arrived;
}
"""
BURSTS = """
#include <string.h>
#include "example.c"

static size_t packets, others, last_length;

void bus_write(const uint8_t *bytes, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        const line_event event = line_rx_push(&rx, bytes[i]);

        packets += event == LINE_PACKET && i + 1u == count;
        others += event == LINE_REJECTED;
    }
    last_length = line_rx_length(&rx);
}

int rig_main(void)
{
    static const uint8_t packet[LINE_MAX_PACKET] = {1, 2, 3};

    line_rx_init(&rx, incoming, sizeof incoming);
    for (size_t length = 0u; length <= LINE_MAX_PACKET; length++) {
        bus_send(packet, length);
        others += last_length != length || memcmp(incoming, packet, length) != 0;
    }
    return packets != LINE_MAX_PACKET + 1u || others != 0u;
}
"""


def test_bursts_carry_packets_whose_spans_are_not_whole_bytes(tmp_path):
    code = link_code(BALANCED)
    assert len({code.link.packet_bits(size) % 8 for size in range(30)}) > 1
    [source] = write_sources(firmware_files(code), tmp_path)
    CORTEX_M0.compile(*write_sources({"example.c": example("c", holding="bus_write")}, tmp_path))
    main = write_sources({"main.c": BURSTS}, tmp_path)
    HOST.run([source, *main], tmp_path, "-fsanitize=address")


class Board:
    """It sends idle without end, and misses its first packets as if it were still starting."""

    in_waiting = 16

    def __init__(self, module, missed):
        self.tx, self.rx, self.missed = module.Transmitter(), module.Receiver(), missed
        self.read = self.tx.read

    def write(self, coded):
        for packet in self.rx.feed(coded):
            self.missed -= 1
            if self.missed < 0:
                self.tx.send(packet)


def test_the_host_asks_again_and_then_gives_up():
    module, text = link_code(GUIDE_LINK).python(), example("python", holding="serial")
    clock = SimpleNamespace(monotonic=itertools.count(step=0.05).__next__)
    names = {"line": module, "time": clock}
    exec(text[text.index("def ask") : text.index("with serial")], names)
    assert names["ask"](Board(module, missed=2), b"ping") == b"ping"
    with pytest.raises(TimeoutError):
        names["ask"](Board(module, missed=99), b"ping")
    assert re.search(r"baudrate=(\d+)", text)[1] == re.search(r"begin\((\d+)", example("cpp"))[1]


def test_the_interrupt_handlers_carry_a_packet(tmp_path):
    [source] = write_sources(firmware_files(link_code(GUIDE_LINK)), tmp_path)
    text = example("c") + example("c", holding="line_rx_feed")
    CORTEX_M0.compile(*write_sources({"example.c": text}, tmp_path))
    CORTEX_M0.run([source, *write_sources({"main.c": LOOPBACK}, tmp_path)], tmp_path)


def test_the_sketch_echoes_packets_on_an_uno(tmp_path):
    if not ARDUINO.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("arduino-core-avr is not installed")
    code, core = link_code(GUIDE_LINK), ARDUINO / "cores/arduino"
    write_sources(firmware_files(code), tmp_path)
    (tmp_path / "Echo.cpp").write_text("#include <Arduino.h>\n" + example("cpp"))
    parts = "main.cpp HardwareSerial.cpp HardwareSerial0.cpp Print.cpp wiring.c hooks.c abi.cpp"
    flags = "-mmcu=atmega328p -DF_CPU=16000000L -Os -w -fno-exceptions -ffunction-sections"
    flags += " -std=gnu++11 -Wl,--gc-sections -o Echo.elf Echo.cpp line.c"
    includes = "-I", core, "-I", ARDUINO / "variants/standard"
    call("avr-gcc", *flags.split(), *includes, *(core / it for it in parts.split()), cwd=tmp_path)
    call("gcc", PROGRAMS / "avr_wire.c", "-lsimavr", "-o", tmp_path / "avr_wire")

    transmitter, packets = code.python().Transmitter(), [b"ping", b"", bytes(range(64))]
    line = transmitter.read(20)
    for packet in packets:
        transmitter.send(packet)
        line += transmitter.drain() + transmitter.read(250)
    (tmp_path / "received").write_bytes(line)
    call(tmp_path / "avr_wire", "Echo.elf", "sent", "received", cwd=tmp_path)
    sent = (tmp_path / "sent").read_bytes()
    assert code.python().Receiver().feed(sent) == packets
    assert bytes_obey(sent, **BALANCED, wire="uart")
