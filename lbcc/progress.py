"""How long-running library calls report progress without knowing who listens."""

from collections.abc import Callable

Progress = Callable[[str], None]
"""Receives a short line that replaces the one before it."""


def silent(line: str) -> None:
    """The listener of callers who want no progress."""
