"""What a user of Windows does with an installed lbcc. .ci/platforms runs this in an empty folder.

Wine joins names such as COM1 to the machine's real devices, so no check here may use one.
"""

import importlib
import json
import os
import random
import re
import subprocess
import sys
import time
from pathlib import Path

import lbcc

CHECKOUT = Path(__file__).absolute().parent.parent
SCRIPTS = Path(sys.executable).with_name("Scripts")
MINGW = f'"{sys.executable}" "{CHECKOUT / ".ci" / "mingw.py"}"'
CODE = r"--code generated\lb_6_1.json"
DATA = random.Random(1).randbytes(3_000_000)


def run(command, stdin=b"", status=0, **variables):
    """Run a line in cmd.exe. The result's stdout is bytes, and its stderr is text."""
    result = subprocess.run(
        command, shell=True, input=stdin, capture_output=True, env=os.environ | variables
    )
    result.stderr = result.stderr.decode(errors="replace")
    assert result.returncode == status, (command, result.returncode, result.stderr)
    assert "Traceback" not in result.stderr, result.stderr
    return result


def check_without_a_compiler():
    Path("cc.bat").write_text("echo ran > planted.txt\n")
    result = run("lbcc build --ell 4 --delta 1 --out bare", CC="")
    assert "lbcc[cc]" in result.stderr and not Path("planted.txt").exists()
    Path("msvc").mkdir()
    Path("msvc/cl.bat").touch()
    path = f"{Path('msvc').absolute()};{os.environ['PATH']}"
    result = run(r"lbcc encode --code bare\lb_4_1.json", b"data", CC="", PATH=path)
    assert "MSVC" in result.stderr and "lbcc[cc]" in result.stderr


def check_the_readmes_example():
    readme = (CHECKOUT / "README.md").read_text(encoding="utf-8")
    build = re.search(r"^\$ .* && (lbcc build .*)", readme, re.M)[1]
    commands = re.search(r"```sh\n(.*?)```", readme, re.S)[1]
    results = [run(line) for line in (build, *commands.splitlines())]
    assert [it.stderr for it in results if it.stderr] == []
    assert results[-1].stdout == Path("note.txt").read_bytes()
    program = "from generated import lb_6_1 as it; assert it.decode(it.encode(b'hi')) == b'hi'"
    run(f'"{sys.executable}" -', program.encode())
    texts = [file for file in Path("generated").glob("*.*") if file.suffix != ".dll"]
    assert len(texts) == 6
    for file in texts:
        assert file.read_bytes() == (CHECKOUT / file).read_bytes(), file


def check_pipes_and_devices():
    coded = run(f"lbcc encode {CODE} --threads 2", DATA)
    assert coded.stderr == "" and run(f"lbcc decode {CODE}", coded.stdout).stdout == DATA
    Path("data.lb").write_bytes(coded.stdout)
    run(f"lbcc decode {CODE} data.lb -o NUL")
    run(f"lbcc decode {CODE} data.lb > NUL")
    assert "same file" in run(f"lbcc decode {CODE} data.lb -o DATA.LB", status=2).stderr
    assert "no file matches" in run(f"lbcc decode {CODE} *.none", status=1).stderr
    assert "device" in run(f"lbcc decode {CODE} data.lb -o nul.txt", status=2).stderr


def check_the_fast_module_and_its_replacement_while_loaded():
    sys.path.insert(0, "generated")
    fast, plain = map(importlib.import_module, ("lb_6_1_fast", "lb_6_1"))
    print(f"the kernel is {fast.KERNEL}")
    coded = fast.encode(DATA, threads=4)
    assert coded == fast.encode(DATA) and fast.decode(coded, threads=4) == DATA
    assert fast.encode(DATA[:300_000]) == plain.encode(DATA[:300_000])
    for unit in ("avx2", "portable"):
        assert run(f"lbcc encode {CODE}", DATA, LBCC_KERNEL=unit).stdout == coded
        assert run(f"lbcc decode {CODE}", coded, LBCC_KERNEL=unit).stdout == DATA
    assert run(f"lbcc build {CODE}").stderr == ""
    run(f"lbcc bench {CODE} --size 256K --rounds 1")


def check_the_command_in_the_summary():
    summary = run(f'lbcc build {CODE} --out "Tom\'s codes & more"').stdout.decode()
    [command] = re.findall(r"use it +(.*) IN -o OUT", summary)
    run(f"{command} note.txt -o again.lb")
    assert Path("again.lb").read_bytes() == Path("note.lb").read_bytes()


def check_a_link():
    assert run("lbcc build --rds 6 --max-run 5 --link --name line").stderr == ""
    fast, plain = (lbcc.load("generated/line.json").native(), importlib.import_module("line"))
    packets, sender = [DATA[:size] for size in (0, 1, 100, 256)], fast.Transmitter()
    for packet in packets:
        sender.send(packet)
    line = sender.drain()
    assert fast.Receiver().feed(line) == plain.Receiver().feed(line) == packets


def check_a_noisy_pool_in_several_files():
    code, data, rng = f'--code "{CHECKOUT}/generated/dna_run3_n100.json"', DATA[:3_000], random
    rng.seed(2)
    strands = (
        run(f"lbcc encode {code} --redundancy 30 --format lines", data).stdout.decode().split()
    )
    for lane in range(3):
        reads = [list(strand) for strand in strands * 3]
        for read in reads:  # every read has errors, so that only a consensus can restore the data
            del read[rng.randrange(len(read))]
            del read[rng.randrange(len(read))]
            read[rng.randrange(len(read))] = rng.choice("ACGT")
        Path(f"lane{lane}.txt").write_text("".join("".join(read) + "\n" for read in reads))
    report = json.loads(run(f"lbcc decode {code} lane*.txt -o pool.bin --threads 2 --json").stdout)
    assert report["reads"] == 9 * len(strands) and report["stages"]["consensus"] > 0
    assert Path("pool.bin").read_bytes() == data


if __name__ == "__main__":
    os.environ["PATH"] = f"{SCRIPTS};{os.environ['PATH']}"
    os.environ["CC"] = MINGW
    for name, check in list(globals().items()):
        if name.startswith("check_"):
            start = time.monotonic()
            check()
            print(f"Windows: {name} passed in {time.monotonic() - start:.0f} s", flush=True)
