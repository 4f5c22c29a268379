"""This module defines lbcc's errors. Each message is one line that names the cause."""


class LbccError(ValueError):
    """The data is bad or the request is impossible. The command exits with `exit_status`."""

    exit_status = 1


class UsageError(LbccError):
    """An argument is malformed, conflicts with another, or exceeds a limit."""

    exit_status = 2


class NoCodeError(LbccError):
    """No code meets the request."""


class ProofError(LbccError):
    """A code fails its proof."""


class SavedCodeError(LbccError):
    """A file is not a saved code that this release can open."""


class CompilerError(LbccError):
    """The C compiler is missing, or failed."""


class GraphTooLargeError(LbccError):
    """A graph would have more states than its caller allows."""
