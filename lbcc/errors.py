"""The errors lbcc raises. Each message is one line that names the cause."""


class LbccError(ValueError):
    """Bad data or an impossible request. The command line exits with `exit_status`."""

    exit_status = 1


class UsageError(LbccError):
    """Arguments that are malformed, conflict, or lie past a limit."""

    exit_status = 2


class NoCodeError(LbccError):
    """No code meets the request."""


class ProofError(LbccError):
    """A machine fails its proof."""


class SavedCodeError(LbccError):
    """A file is not a saved code that this release can open."""


class CompilerError(LbccError):
    """The C compiler is missing, or failed."""


class GraphTooLargeError(LbccError):
    """A graph would have more states than its caller allows."""
