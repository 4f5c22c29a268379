"""Long-running library calls report their progress through this module."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = Callable[[str], None]
"""This callback receives a short line that replaces the one before it."""

Notify = Callable[[str], None]
"""This callback receives a lasting notice, which is not an error."""


def silent(line: str) -> None:
    """Ignore the line. This is the listener of a caller who wants no reports."""


_listener: ContextVar[Progress] = ContextVar("listener", default=silent)


@contextmanager
def reporting_to(progress: Progress) -> Iterator[None]:
    """Send each `report` inside the block to `progress`, however deep in a search it is made."""
    token = _listener.set(progress)
    try:
        yield
    finally:
        _listener.reset(token)


def report(line: str) -> None:
    """Tell the current listener what is being worked on."""
    _listener.get()(line)
