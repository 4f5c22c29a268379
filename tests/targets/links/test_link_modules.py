"""The calls of the generated Python, in both modules."""

import array
import copy
import subprocess
import sys

import pytest
from support import ROOT, python_files
from targets.links.links import LINKS, TINY, WINDOW, link_code

from lbcc.targets.native.view import native_files


@pytest.fixture(params=["python", "native"])
def module(request):
    return getattr(link_code(WINDOW), request.param)()


def test_busy_lasts_until_the_byte_that_completes_the_packet(module):
    transmitter, receiver = module.Transmitter(), module.Receiver()
    for size in range(40):
        assert not transmitter.busy
        transmitter.send(bytes(size))
        while not (received := receiver.feed(transmitter.read(1))):
            assert transmitter.busy
        assert received == [bytes(size)]
    assert transmitter.drain() == b""


def test_a_packet_is_copied_from_any_buffer(module):
    transmitter, packet = module.Transmitter(), bytearray(b"abcd")
    for given in (packet, memoryview(packet)[::2], array.array("B", packet)):
        transmitter.send(given)
    packet[:] = b"wxyz"
    line = transmitter.drain()
    assert module.Receiver().feed(bytearray(line)) == [b"abcd", b"ac", b"abcd"]


def test_bad_arguments_are_refused_and_lose_nothing(module):
    transmitter, receiver = module.Transmitter(), module.Receiver()
    transmitter.send(bytes(module.MAX_PACKET))
    with pytest.raises(ValueError, match="at most 256 bytes, not 257"):
        transmitter.send(bytes(257))
    with pytest.raises(ValueError, match="0 or more"):
        transmitter.read(-1)
    for call, wrong in [(transmitter.send, "text"), (transmitter.send, 5), (transmitter.read, 1.0)]:
        with pytest.raises(TypeError):
            call(wrong)
    with pytest.raises(TypeError):
        receiver.feed("0101")
    assert receiver.feed(transmitter.read(0) + transmitter.drain()) == [bytes(256)]


def test_both_ends_can_be_copied_in_the_middle_of_a_packet(module):
    transmitter, receiver = module.Transmitter(), module.Receiver()
    transmitter.send(b"a packet of some length")
    receiver.feed(transmitter.read(9))
    for tx, rx in [copy.deepcopy((transmitter, receiver)), (transmitter, receiver)]:
        assert rx.feed(tx.drain()) == [b"a packet of some length"]


def test_a_link_of_empty_packets_tells_them_from_idle():
    code = link_code({**TINY, "max_packet": 0})
    for module in (code.python(), code.native()):
        transmitter = module.Transmitter()
        line = transmitter.read(20)
        transmitter.send(b"")
        assert module.Receiver().feed(line + transmitter.read(20)) == [b""]


def test_the_modules_are_clean_and_the_plain_one_stands_alone(tmp_path):
    for shape in ("window", "uart", "block", "split"):
        code = link_code(LINKS[shape])
        (tmp_path / f"{shape}.py").write_text(python_files(code)["line.py"])
        (tmp_path / f"{shape}_fast.py").write_text(native_files(code.record)["line_fast.py"])
    config = ["--config", ROOT / "pyproject.toml", "--target-version", "py39", "--no-cache"]
    subprocess.run([sys.executable, "-m", "ruff", "check", *config, tmp_path], check=True)
    script = "import window, uart, block, split; print(len(uart.Transmitter().read(5)))"
    alone = subprocess.run([sys.executable, "-SEBc", script], cwd=tmp_path, capture_output=True)
    assert alone.stdout.split() == [b"5"], alone.stderr


def test_up_follows_packets_idle_and_damage(module):
    transmitter, receiver = module.Transmitter(), module.Receiver()
    receiver.feed(transmitter.read(3))
    assert receiver.locked and not receiver.up
    receiver.feed(transmitter.read(20))
    assert receiver.up
    transmitter.send(b"damaged")
    transmitter.send(b"good")
    line = bytearray(transmitter.drain())
    line[6] ^= 1
    states = [(receiver.feed(bytes([byte])), receiver.rejected, receiver.up) for byte in line]
    assert all(up == (not rejected) for _, rejected, up in states[:-1])
    assert states[-1] == ([b"good"], 1, True)
    receiver.feed(bytes(1000))
    assert not receiver.locked and not receiver.up
