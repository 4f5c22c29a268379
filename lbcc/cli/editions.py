"""The line of advice with which `build` and `search` point to flags that do better."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from lbcc.building import parse_request
from lbcc.errors import NoCodeError
from lbcc.model.options import BuildKeywords
from lbcc.searches.advice import advice_on
from lbcc.searches.request import find_code


def advice_on_search(keywords: dict[str, Any]) -> str | None:
    """It compares the codes that `build` would make."""
    constraint, options = parse_request(cast(BuildKeywords, keywords))
    if options.edition > 1 and len(constraint.rules) < 2:
        return None
    try:
        return advice_on(constraint, options, find_code(constraint, options))
    except NoCodeError:
        return None  # only a scheme that `auto` does not try has a code


@contextmanager
def advising(keywords: dict[str, Any]) -> Iterator[None]:
    """Add the advice to a refusal."""
    try:
        yield
    except NoCodeError as error:
        advice = advice_on(*parse_request(cast(BuildKeywords, keywords)), None)
        raise NoCodeError(f"{error}; {advice}") if advice else error from None
