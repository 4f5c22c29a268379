"""How a step of the proof is stated."""

from lbcc.errors import ProofError


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ProofError(f"the proof fails: {otherwise}")
