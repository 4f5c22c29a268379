"""Check that pip can install lbcc from wheels alone, on each platform that the manual names.

    python .ci/wheels.py LBCC_WHEEL DIRECTORY

The wheels of each platform and Python are left in a folder of DIRECTORY, such as windows-x64-3.10.
pip judges environment markers by the machine that it runs on, whatever --platform says. So this
script judges them itself, and follows the dependencies one level at a time.
"""

import email
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

OLDEST, RECENT = "3.10", "3.14"


def manylinux(machine):
    return [f"manylinux_2_{minor}_{machine}" for minor in range(28, 16, -1)] + [
        f"manylinux2014_{machine}"
    ]


def musllinux(machine):
    return [f"musllinux_1_{minor}_{machine}" for minor in (2, 1)]


# Each platform has its system, its machine, its wheel tags and its oldest Python.
PLATFORMS = {
    "windows-x64": ("Windows", "AMD64", ["win_amd64"], OLDEST),
    "windows-arm": ("Windows", "ARM64", ["win_arm64"], "3.11"),  # the first released for it
    "macos-x64": ("Darwin", "x86_64", ["macosx_13_0_x86_64"], OLDEST),
    "macos-arm": ("Darwin", "arm64", ["macosx_13_0_arm64"], OLDEST),
    "glibc-x64": ("Linux", "x86_64", manylinux("x86_64"), OLDEST),
    "glibc-arm": ("Linux", "aarch64", manylinux("aarch64"), OLDEST),
    "musl-x64": ("Linux", "x86_64", musllinux("x86_64"), OLDEST),
    "musl-arm": ("Linux", "aarch64", musllinux("aarch64"), OLDEST),
}


def requirements(wheel, platform, python):
    """Return what a wheel needs on that platform and Python, without extras."""
    system, machine, *_ = PLATFORMS[platform]
    environment = {
        "os_name": "nt" if system == "Windows" else "posix",
        "sys_platform": "win32" if system == "Windows" else system.lower(),
        "platform_system": system,
        "platform_machine": machine,
        "python_version": python,
        "python_full_version": f"{python}.0",
        "extra": "",
    }
    with zipfile.ZipFile(wheel) as archive:
        [name] = (it for it in archive.namelist() if it.endswith(".dist-info/METADATA"))
        lines = email.message_from_bytes(archive.read(name)).get_all("Requires-Dist", [])
    return {
        f"{canonicalize_name(it.name)}{it.specifier}"
        for it in map(Requirement, lines)
        if not it.marker or it.marker.evaluate(environment)
    }


def pip(platform, python, *words):
    """Run pip for that platform and Python, and return its complaint if it fails."""
    command = [sys.executable, "-m", "pip", "--disable-pip-version-check", *words]
    command += ["--only-binary=:all:", "--python-version", python]
    command += [f"--platform={tag}" for tag in PLATFORMS[platform][2]]
    result = subprocess.run(command, capture_output=True, text=True)
    return result.stderr.strip().rpartition("\n")[2] if result.returncode else None


def problem_of(lbcc_wheel, directory, platform, python):
    folder = directory / f"{platform}-{python}"
    folder.mkdir(parents=True)
    wheels, fetched = [lbcc_wheel], set()
    while wanted := {it for one in wheels for it in requirements(one, platform, python)} - fetched:
        if problem := pip(platform, python, "download", "--no-deps", "-d", folder, *wanted):
            return problem
        fetched |= wanted
        wheels = list(folder.glob("*.whl"))
    # The wheel of the extra cc is too large to fetch for every platform, and needs nothing else.
    return pip(platform, python, "index", "versions", "ziglang") if python == RECENT else None


def main():
    lbcc_wheel, directory = map(Path, sys.argv[1:])
    cases = [(name, python) for name, row in PLATFORMS.items() for python in (row[3], RECENT)]
    with ThreadPoolExecutor(4) as pool:
        problems = list(pool.map(lambda case: problem_of(lbcc_wheel, directory, *case), cases))
    for (platform, python), problem in zip(cases, problems, strict=True):
        print(f"{platform}, Python {python}: {problem or 'every wheel is there'}")
    return int(any(problems))


if __name__ == "__main__":
    sys.exit(main())
