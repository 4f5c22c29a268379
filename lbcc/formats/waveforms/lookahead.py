"""This module reads ahead among items that can be made only once, in constant memory."""

import pickle
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from lbcc.formats.names import FormatError
from lbcc.formats.source import append_to, temporary_file

_Item = TypeVar("_Item")


class Lookahead(Generic[_Item]):
    """Iterating gives all the items, also those that `ahead` has given already."""

    def __init__(self, items: Iterable[_Item]) -> None:
        self._items = iter(items)
        self._file = temporary_file(self)
        self._count = 0
        self.fault: FormatError | None = None
        """This ended `ahead`. It is raised again at its place among the items."""

    def ahead(self) -> Iterator[_Item]:
        try:
            for item in self._items:
                append_to(self._file, pickle.dumps(item, pickle.HIGHEST_PROTOCOL))
                self._count += 1
                yield item
        except FormatError as fault:
            self.fault = fault

    def kept(self) -> Iterator[_Item]:
        place = 0
        for _ in range(self._count):
            self._file.seek(place)
            item, place = pickle.load(self._file), self._file.tell()
            yield item

    def __iter__(self) -> Iterator[_Item]:
        yield from self.kept()
        if self.fault:
            raise self.fault
        # `yield from` would close the items with this generator, and their owner may read on.
        for item in self._items:  # noqa: UP028
            yield item
