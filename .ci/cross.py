"""Compile every kind of library with Zig for systems that cannot run here. It needs the extra cc.

    python .ci/cross.py [TARGET ...]

The default targets are the two kinds of Mac. Zig first builds its own libraries for each target,
which takes minutes for one such as aarch64-windows-gnu. That is why CI does not run this.
"""

import os
import sys

import lbcc
from lbcc.bench.baseline import baseline_sources
from lbcc.pools.consensus.native import pipeline_sources
from lbcc.targets.native.view import native_files
from lbcc.toolchain.cache import build_library

CODES = {
    "messages": {"ell": 6, "delta": 1, "checksum": True},
    "arithmetic": {"ell": 100, "delta": 1, "scheme": "arithmetic"},
    "link": {"rds": 6, "max_run": 5, "link": True},
    "words": {"dna": True, "max_run": 3, "length": 100},
}


def libraries():
    """Return the files of each library, by the name of the one that is compiled."""
    found = {"pool.c": pipeline_sources(), "8b10b.c": baseline_sources()}
    for name, keywords in CODES.items():
        files = native_files(lbcc.build(name=name, **keywords).record)
        found[f"{name}_host.c"] = files
    return found


def main():
    failed, everything = False, libraries()
    os.environ["CC"] = f'"{sys.executable}" -m ziglang cc'
    for target in sys.argv[1:] or ["x86_64-macos", "aarch64-macos"]:
        os.environ["CFLAGS"] = f"-target {target} -Wall -Wno-unused-function -Werror"
        for source, files in everything.items():
            library = build_library(files, source, "cross")
            print(f"{target}, {source}: {'compiled' if library.path else library.problem}")
            failed |= not library.path
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
