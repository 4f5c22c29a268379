"""A library is first loaded in a child process, since a faulty one can end its process."""

import subprocess
import sys
from pathlib import Path

from lbcc.errors import CompilerError
from lbcc.toolchain.compiler import INSTALL_ADVICE

LOADER_VARIABLES = ("LD_PRELOAD", "LD_LIBRARY_PATH", "DYLD_INSERT_LIBRARIES", "ASAN_OPTIONS")
"""These environment variables also decide whether a library loads."""

# os._exit skips the leak check of a preloaded sanitizer, which Python itself would fail.
_SCRIPT = """
import os, sys
try:
    import ctypes
except ImportError:
    os._exit(0)
if sys.platform == "win32":
    ctypes.windll.kernel32.SetErrorMode(3)  # so that a failure opens no dialog box
library = ctypes.CDLL(sys.argv[1])
if sys.argv[2]:
    function = library[sys.argv[2]]
    function.restype = ctypes.c_void_p
    if not function():
        sys.exit("it gives wrong answers")
os._exit(0)
"""


def try_loading(library: Path, function: str) -> None:
    """Raise CompilerError unless the library loads and `function`, if named, accepts it."""
    if getattr(sys, "frozen", False) or not sys.executable:
        return  # there is no interpreter to start
    command = [sys.executable, "-I", "-S", "-c", _SCRIPT, str(library), function]
    try:
        result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except OSError:
        return
    if result.returncode:
        report = result.stderr.decode(errors="replace").replace(f"{library}: ", "")
        raise CompilerError(
            f"the compiled library does not load: {_cause(report, result.returncode)}"
        )


def _cause(report: str, status: int) -> str:
    if any(sign in report for sign in ("ASan", "Sanitizer", "san_", "san.so")):
        return "it needs a sanitizer's runtime; take -fsanitize out of CFLAGS, or use LD_PRELOAD"
    lines = report.strip().splitlines() or [f"it ended its process with status {status}"]
    reason = lines[-1].removeprefix("OSError: ").removeprefix("AttributeError: ")
    advice = "CC and CFLAGS must make a library for this machine"
    return f"{reason}; {advice}, so correct them, or unset them and {INSTALL_ADVICE}"
