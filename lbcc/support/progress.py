"""How long-running library calls report without knowing who listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = Callable[[str], None]
"""Receives a short line that replaces the one before it."""

Notify = Callable[[str], None]
"""Receives a line that is meant to stay: something a user should know, but no error."""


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
    """Say what is being worked on now."""
    _listener.get()(line)
