"""With free primers, a violation that lies wholly inside the prefix or suffix is excused.

Each rule is applied to the word without the outer symbols of its primers. Just enough symbols are
dropped to make the rest of each primer valid, so every remaining violation touches the body.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from lbcc.constraints.alphabet import Alphabet
from lbcc.constraints.judging.excerpt import BREAK, Excerpt
from lbcc.constraints.judging.judge import Judge
from lbcc.constraints.rule import Rule
from lbcc.graphs.graph import Ints


@dataclass(frozen=True)
class Scope:
    """The rule must hold for a word without its first `front` and its last `back` symbols."""

    rule: Rule
    front: int = 0
    back: int = 0


def scopes(rules: Iterable[Rule], alphabet: Alphabet, prefix: str, suffix: str) -> list[Scope]:
    """Return each rule with the scope that excuses its violations inside these primers."""
    found = []
    margins = partial(_margins, alphabet=alphabet, prefix=prefix, suffix=suffix)
    for rule in rules:
        if rule.whole_word or margins(rule) == (0, 0):
            found.append(Scope(rule))
        else:
            found += [Scope(part, *ends) for ends, part in rule.split(margins).items()]
    return found


def _margins(rule: Rule, alphabet: Alphabet, prefix: str, suffix: str) -> tuple[int, int]:
    def fewest_dropped(rests: list[str]) -> int:
        if len(rests) == 1:
            return 0
        excerpt = Excerpt(alphabet, b"".join(BREAK + rest.encode() for rest in rests))
        invalid = excerpt.words_at(rule.judge(alphabet).faults(excerpt)) - 1
        return min(set(range(len(rests))) - set(invalid.tolist()))

    return (
        fewest_dropped([prefix[cut:] for cut in range(len(prefix) + 1)]),
        fewest_dropped([suffix[: len(suffix) - cut] for cut in range(len(suffix) + 1)]),
    )


class ScopedJudge(Judge):
    """This shows another judge the input, with word breaks for the letters outside its scope.

    A word that does not have the primer is judged in full.
    """

    def __init__(self, scope: Scope, alphabet: Alphabet, prefix: str, suffix: str) -> None:
        self._judge = scope.rule.judge(alphabet)
        self.reach = self._judge.reach
        self._view = Excerpt(alphabet, b"")
        head, foot = prefix.encode(), suffix.encode()
        self._head = BREAK + head, BREAK * (1 + scope.front) + head[scope.front :]
        self._foot = foot + BREAK, foot[: len(foot) - scope.back] + BREAK * (1 + scope.back)

    def faults(self, excerpt: Excerpt) -> Ints:
        letters = excerpt.letters[excerpt.kept :] + BREAK * excerpt.ends_word
        heads, feet = (
            np.frombuffer(letters.replace(*primer), dtype=np.uint8)
            for primer in (self._head, self._foot)
        )
        hidden = np.where(feet == BREAK[0], feet, heads).tobytes()
        new = hidden[: len(hidden) - excerpt.ends_word]
        self._view = self._view.followed_by(new, excerpt.kept, ends_word=excerpt.ends_word)
        return self._judge.faults(self._view)

    def explain(self, excerpt: Excerpt, end: int) -> tuple[int | None, str]:
        return self._judge.explain(self._view, end)
