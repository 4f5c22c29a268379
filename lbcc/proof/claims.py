"""A step of the proof is stated with the functions here, which raise ProofError if it fails."""

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.rule import Rule
from lbcc.errors import ProofError


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ProofError(f"the proof fails: {otherwise}")


def require_unbroken(broken: Rule | None, alphabet: Alphabet) -> None:
    """Fail if there is a rule that could not be proved."""
    if broken:
        require(False, f"the code can break the rule that {broken.describe(alphabet)}")
