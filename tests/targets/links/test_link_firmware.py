"""A link's C on compilers and on emulated processors."""

import random
import re

import pytest
from definitions import bits_of, bytes_obey, levels_of
from support import firmware_files, vector_files
from targets.c.rigs import AVR, CORTEX_M0, HOST, SMALL_AVR, STRICT, TARGETS, call, write_sources
from targets.links.classic import CLASSICS, write_classic
from targets.links.links import (
    BALANCED,
    LINKS,
    PROGRAMS,
    TINY,
    WINDOW,
    damaged,
    link_code,
    through_uart,
)
from tools.link_footprint import attiny, costs, each_byte

ON_UART = {**BALANCED, "wire": "uart", "max_m": 24, "max_table_bytes": "16K"}
PACKETS = 300
CHECKS = """
#include "line.h"
#include "line_vectors.h"
int rig_main(void) { return line_selftest() != LINE_OK ? 99 : (int)line_check_vectors(); }
"""


def write_link(keywords, directory, vectors=False):
    code = link_code(keywords)
    files = firmware_files(code) | (vector_files(code) if vectors else {})
    return write_sources(files, directory)


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    "shape", sorted(LINKS.keys() - {"balanced", "nrzi_rll", "stand_in", "dyck"})
)
def test_no_compiler_warns(shape, tmp_path):
    sources = write_link(LINKS[shape], tmp_path, vectors=True)
    for compiler in ("gcc -std=c99", "g++ -xc++ -std=c++11"):
        call(*compiler.split(), *STRICT, "-fsyntax-only", *sources)
    freestanding = "clang -std=c99 -ffreestanding -nostdlibinc -fsyntax-only"
    for build in ("ENCODER=1", "ENCODER=0", "DECODER=0"):
        call(*freestanding.split(), *STRICT, f"-DLINE_WITH_{build}", *sources)


@pytest.mark.sampled(3)
@pytest.mark.parametrize("shape", ["window", "block", "fast"])
def test_cppchecks_misra_addon_finds_only_the_documented_deviations(shape, tmp_path):
    [source] = write_link(LINKS[shape], tmp_path)
    checks = "--addon=misra", "--enable=warning,style,portability,performance", "--std=c99"
    report = call("cppcheck", "-q", *checks, "-DLINE_WITH_ENCODER=1", "--template={id}", source)
    assert set(report.split()) == {f"misra-c2012-{rule}" for rule in ("2.5", "8.7", "15.5")}


@pytest.mark.sampled(4)
@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("shape", ["tiny", "lsb_subgraph", "split", "fast", "unconstrained"])
def test_the_self_test_and_the_vectors_pass_on_each_processor(shape, target, tmp_path):
    objects = map(TARGETS[target].compile, write_link(LINKS[shape], tmp_path, vectors=True))
    TARGETS[target].run([*objects, *write_sources({"main.c": CHECKS}, tmp_path)], tmp_path)


@pytest.mark.parametrize("build", ["ENCODER=0", "DECODER=0"])
def test_each_direction_works_alone(build, tmp_path):
    sources = write_link(WINDOW, tmp_path, vectors=True) + write_sources(
        {"main.c": CHECKS}, tmp_path
    )
    HOST.run(sources, tmp_path, "-O0", f"-DLINE_WITH_{build}")


@pytest.mark.parametrize("table", ["endings", "zero_counts", "known_line"])
def test_the_self_test_sees_a_damaged_table(table, tmp_path):
    [source] = write_link(WINDOW, tmp_path)
    first_entry = rf"(line_{table}\[\d+\] LINE_FLASH = {{\s*\d+)"
    source.write_text(re.sub(first_entry, r"\1 ^ 1", source.read_text()))
    main = '#include "line.h"\nint rig_main(void) { return line_selftest() == LINE_OK; }'
    HOST.run([source, *write_sources({"main.c": main}, tmp_path)], tmp_path, "-O0")


@pytest.mark.parametrize("target", [CORTEX_M0, AVR])
@pytest.mark.parametrize("shape", ["window", "split", "fast", "unconstrained"])
def test_nothing_divides_and_a_macro_places_every_function(shape, target, tmp_path):
    [source] = write_link(LINKS[shape], tmp_path)
    compiled = target.compile(source, '-DLINE_RAMFUNC=__attribute__((section(".ramfunc")))')
    assert not re.search("div|mod", " ".join(target.undefined_symbols(compiled)))
    assert target.section_bytes(compiled, ".text") == 0 < target.section_bytes(compiled, ".ramfunc")
    assert target.constant_bytes(compiled) <= link_code(LINKS[shape]).table_bytes


def within(measured, limits):
    return all(10 < it <= limit for it, limit in zip(measured, limits, strict=True))


def worst_calls(source):
    report = costs(source, packets=1000, shortest=0, longest=42)
    return report["worst_next"], report["worst_push"]


def test_the_fastest_link_costs_little_more_than_8b10b_on_a_cortex_m0(tmp_path):
    [source] = write_link(LINKS["fast"], tmp_path)
    report = costs(source, 10, 256, 256)
    assert within(each_byte(report), (82, 128))
    assert within(
        (report["sending_idle"], report["receiving_idle"]), each_byte(report, "coded_bytes")
    )
    assert within(each_byte(costs(source, 10, 256, 256, chunk=64)), (48, 88))
    assert within(each_byte(costs(source, 50, 16, 16)), (130, 190))
    assert within(worst_calls(source), (220, 220))


def test_a_ranked_link_keeps_its_costs_on_a_cortex_m0(tmp_path):
    [source] = write_link(WINDOW, tmp_path)
    assert within(each_byte(costs(source, 10, 256, 256)), (220, 255))
    assert within(worst_calls(source), (1000, 1000))


def test_an_avr_sends_and_receives_a_byte_of_a_uart_in_700_cycles(tmp_path):
    [source] = write_link({**LINKS["fast"], "wire": "uart"}, tmp_path)
    assert 100 < sum(each_byte(costs(source, 2, 256, 256, target=SMALL_AVR), "coded_bytes")) <= 700


def test_shortcuts_are_added_only_where_the_budget_has_room():
    roomy = link_code(WINDOW)
    tight = link_code({**WINDOW, "max_table_bytes": roomy.table_bytes - 1, "rate": "21/25"})
    assert tight.fingerprint == roomy.fingerprint
    assert tight.table_bytes < roomy.table_bytes


def test_the_barrier_holds_on_a_compiler_that_is_not_gcc(tmp_path):
    """The main loop reuses its packet as soon as it is free, while a timer's signal sends it."""
    [source] = write_link(TINY, tmp_path)
    hidden = "-U__GNUC__", "-U__clang__", "-ffreestanding"
    call("gcc", "-O3", "-flto", *hidden, "-c", source, "-o", tmp_path / "line.o")
    flags = "-O3", "-flto", "-I", tmp_path, "-o", tmp_path / "interrupted"
    call("gcc", *flags, PROGRAMS / "interrupted.c", tmp_path / "line.o")
    assert call(tmp_path / "interrupted").split() == ["0", "errors"]


@pytest.mark.parametrize("chunk", [None, 7])
@pytest.mark.parametrize("label", CLASSICS)
def test_the_baselines_deliver_their_packets(label, chunk, tmp_path):
    report = costs(write_classic(label, tmp_path), 20, shortest=9, longest=9, chunk=chunk)
    assert report["data_bytes"] == 180


def test_both_directions_fit_an_attiny45(tmp_path):
    [source] = write_link(TINY, tmp_path)
    sizes = attiny(source, TINY["max_packet"])
    assert link_code(TINY).rate >= 3 / 4
    assert 1000 < sizes["link's flash"] <= 1536 and sizes["program's flash"] <= 2048
    assert sizes["static RAM"] + sizes["stack"] <= 64


def sent_by_cortex_m0(source, wire):
    image = CORTEX_M0.link([source, PROGRAMS / "m0_uart.c"], source.parent, f"-D{PACKETS=}")
    emulator = CORTEX_M0.emulator.replace("-serial none", f"-serial file:{wire}")
    assert call(*emulator.split(), image).split() == ["exit", "00000000"]


def sent_by_avr(source, wire):
    image, simulator = source.with_suffix(".elf"), source.with_name("avr_wire")
    flags = "-mmcu=atmega328p", "-Os", "-flto", f"-D{PACKETS=}", "-I", source.parent
    call("avr-gcc", *flags, source, PROGRAMS / "avr_uart.c", "-o", image)
    call("gcc", PROGRAMS / "avr_wire.c", "-lsimavr", "-o", simulator)
    call(simulator, image, wire)


def numbered_packet(number):
    """As programs/numbered.h."""
    return bytes(((number >> i % 2 * 8) + i * i * 37) % 256 for i in range(number % 25))


@pytest.mark.parametrize("run", [sent_by_cortex_m0, sent_by_avr])
def test_python_reads_what_a_processor_sends_through_its_uart(run, tmp_path):
    module = link_code(ON_UART).python()
    run(*write_link(ON_UART, tmp_path), tmp_path / "wire")
    line, packets = (tmp_path / "wire").read_bytes(), [*map(numbered_packet, range(PACKETS))]
    assert bytes_obey(line, **BALANCED, wire="uart")
    assert module.Receiver().feed(line) == packets

    levels, faults = damaged(levels_of(bits_of(line, "uart"), "uart"), random.Random(9), 3000)
    receiver = module.Receiver()
    received, remaining = receiver.feed(through_uart(levels[3:])), iter(packets)
    assert all(packet in remaining for packet in received)
    # A UART that is thrown out of step can stay so for a packet or two.
    assert len(faults) > 20 and len(packets) - 2 * len(faults) <= len(received) < len(packets)
    assert receiver.rejected
