"""This module reads the fields of a saved code, and trusts none of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lbcc.errors import SavedCodeError
from lbcc.graphs.graph import FORBIDDEN, Graph
from lbcc.support.arguments import shown


@dataclass(frozen=True)
class Fields:
    values: dict[str, object]

    def get(self, key: str) -> object:
        if key not in self.values:
            raise SavedCodeError(f'"{key}" is missing')
        return self.values[key]

    def section(self, key: str) -> "Fields":
        value = self.get(key)
        if not isinstance(value, dict):
            raise SavedCodeError(f'"{key}" must be an object')
        return Fields(value)

    def text(self, key: str) -> str:
        value = self.get(key)
        if not (isinstance(value, str) and value.isascii() and value.isprintable()):
            raise SavedCodeError(f'"{key}" must be one line of plain text')
        return value

    def flag(self, key: str) -> bool:
        value = self.get(key)
        if not isinstance(value, bool):
            raise SavedCodeError(f'"{key}" must be true or false')
        return value

    def number(self, key: str, lowest: int, highest: int) -> int:
        value = self.get(key)
        if type(value) is not int or not lowest <= value <= highest:
            raise SavedCodeError(f'"{key}" must be from {lowest} to {highest}, not {shown(value)}')
        return value

    def numbers(self, key: str, lowest: int, highest: int) -> list[int]:
        values = self.get(key)
        if not isinstance(values, list) or set(map(type, values)) != {int}:
            raise SavedCodeError(f'"{key}" must be a list of whole numbers')
        if min(values) < lowest or max(values) > highest:
            raise SavedCodeError(f'"{key}" must hold numbers from {lowest} to {highest}')
        return values

    def unsigned(self, key: str) -> NDArray[np.uint64]:
        return np.array(self.numbers(key, 0, 2**64 - 1), dtype=np.uint64)

    def graph(self, key: str, symbols: int, max_states: int) -> Graph:
        targets = self.numbers(key, FORBIDDEN, max_states)
        states, extra = divmod(len(targets), symbols)
        if extra or not max(targets) < states <= max_states:
            raise SavedCodeError(f'"{key}" is not a graph with {symbols} entries a state')
        return Graph(np.array(targets, dtype=np.int64).reshape(states, symbols))
