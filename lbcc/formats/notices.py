"""How library calls say what a user should know but that is no error."""

from collections.abc import Callable

Notify = Callable[[str], None]
"""Receives one line. Unlike a line of progress, it is meant to stay."""
