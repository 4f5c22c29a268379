"""This module picks the fastest module that a code can have on this machine."""

from types import ModuleType

from lbcc.arguments import whole_number
from lbcc.code import Code
from lbcc.errors import CompilerError
from lbcc.limits import MAX_THREADS
from lbcc.progress import Notify


def fastest(code: Code, threads: int, notify: Notify) -> tuple[ModuleType, dict[str, int]]:
    """Return the module, and the keywords that make its calls use `threads`."""
    threads = whole_number("--threads", threads, 1, MAX_THREADS)
    try:
        return code.native(), {"threads": threads}
    except CompilerError as error:
        notify(f"using the much slower Python module: {error}")
        return code.python(), {}
