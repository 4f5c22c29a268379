"""The C and the sketch of docs/firmware.md."""

import os
from pathlib import Path

import pytest
from definitions import bytes_obey
from support import firmware_files
from targets.c.rigs import CORTEX_M0, call, write_sources
from targets.c.test_c_guide import example
from targets.links.links import BALANCED, PROGRAMS, link_code

GUIDE_LINK = {**BALANCED, "wire": "uart", "max_packet": 64}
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
    return !arrived;
}
"""


def test_the_interrupt_handlers_carry_a_packet(tmp_path):
    [source] = write_sources(firmware_files(link_code(GUIDE_LINK)), tmp_path)
    CORTEX_M0.compile(*write_sources({"example.c": example("c")}, tmp_path))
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
