"""Printing integers past Python's limit of 4,300 digits, which is meant for untrusted input."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def any_number_of_digits() -> Iterator[None]:
    if not hasattr(sys, "set_int_max_str_digits"):  # the limit came with Python 3.10.7
        yield
        return
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)
