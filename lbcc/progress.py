"""How long-running library calls report without knowing who listens."""

from collections.abc import Callable

Progress = Callable[[str], None]
"""Receives a short line that replaces the one before it."""

Notify = Callable[[str], None]
"""Receives a line that is meant to stay: something a user should know, but no error."""


def silent(line: str) -> None:
    """The listener of callers who want neither."""
