"""This module calls the C library with arrays, and with dataclasses for pool.h's structs."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import cffi
import numpy as np
from numpy.typing import NDArray

from lbcc.errors import CompilerError
from lbcc.support.progress import Progress
from lbcc.targets.emit import templates_directory
from lbcc.toolchain.cache import loadable

Floats = NDArray[np.float32]
Items = NDArray[np.intp]
Result = TypeVar("Result")


@dataclass(frozen=True)
class Sequences:
    symbols: NDArray[np.uint8]
    starts: NDArray[np.int64]
    lengths: NDArray[np.int32]

    @classmethod
    def blank(cls, lengths: NDArray[Any]) -> "Sequences":
        ends = np.cumsum(lengths, dtype=np.int64)
        symbols = np.zeros(int(lengths.sum(dtype=np.int64)) + 1, dtype=np.uint8)
        return cls(symbols, ends - lengths, lengths.astype(np.int32))

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, items: Items | NDArray[np.bool_] | slice) -> "Sequences":
        return Sequences(self.symbols, self.starts[items].copy(), self.lengths[items].copy())

    def sample(self, most: int) -> "Sequences":
        return self[sample_of(len(self), most)]

    def at(self, item: int) -> NDArray[np.uint8]:
        return self.symbols[self.starts[item] : self.starts[item] + self.lengths[item]]


def sample_of(count: int, most: int) -> Items:
    """Return up to `most` of the numbers below `count`, chosen at random but always alike."""
    return np.random.default_rng(0).choice(count, min(count, most), replace=False)


def pipeline_sources() -> dict[str, str]:
    """Return the text of pool.c and of each file that it includes, by name."""
    files = [
        *Path(__file__).with_name("c").glob("*.[ch]"),
        templates_directory() / "native" / "platform.h",
    ]
    return {file.name: file.read_text(encoding="utf-8") for file in files}


class Native:
    """Creating this raises CompilerError if the library cannot be compiled or loaded."""

    def __init__(self, threads: int, progress: Progress) -> None:
        sources = pipeline_sources()
        path = loadable(sources, "pool.c", "pool")
        self._ffi, self._library = _opened(str(path), sources["pool.h"].replace("EXPORT ", ""))
        self._threads, self._progress = threads, progress

    def call(self, name: str, *arguments: object) -> Any:
        return getattr(self._library, f"pool_{name}")(*map(self._argument, arguments))

    def share(self, name: str, *arguments: object, items: range, step: int, task: str) -> None:
        """Call a function that takes `first` and `last` on all the items, `step` at a time."""
        function = getattr(self._library, f"pool_{name}")
        converted = list(map(self._argument, arguments))

        def work(first: int) -> None:
            if function(*converted, first, min(first + step, items.stop)):
                raise MemoryError

        for done, _ in enumerate(self.each(work, items[::step]), 1):
            self._progress(f"{task}: {min(done * step, len(items)):,} of {len(items):,}")

    def joined(self, *parts: Sequences) -> Sequences:
        """Copy all the parts into one array, without gaps."""
        whole, first = Sequences.blank(np.concatenate([part.lengths for part in parts])), 0
        for part in parts:
            self.call("copy", part, whole[first : first + len(part)], len(part))
            first += len(part)
        return whole

    def each(self, work: Callable[[int], Result], firsts: range) -> Iterator[Result]:
        """Yield the results in order, and keep only a few of them waiting."""
        if self._threads == 1:
            yield from map(work, firsts)
            return
        with ThreadPoolExecutor(self._threads) as pool:
            waiting: deque[Future[Result]] = deque()
            for first in firsts:
                waiting.append(pool.submit(work, first))
                if len(waiting) > 2 * self._threads:
                    yield waiting.popleft().result()
            yield from (future.result() for future in waiting)

    def _argument(self, value: object) -> object:
        if is_dataclass(value):
            return self._ffi.new(f"{type(value).__name__} *", self._field(value))
        return self._ffi.NULL if value is None else self._field(value)

    def _field(self, value: object) -> object:
        if is_dataclass(value):
            return {it.name: self._field(getattr(value, it.name)) for it in fields(value)}
        if not isinstance(value, np.ndarray):
            return value
        if value.ndim == 1:
            return self._ffi.from_buffer(_array_type(value.dtype), value.data)
        return self._ffi.cast("void *", self._ffi.from_buffer(value.data))  # its rows are structs


@cache
def _array_type(dtype: np.dtype[Any]) -> str:
    return "float[]" if dtype == np.float32 else f"{dtype.name}_t[]"


@cache
def _opened(path: str, declarations: str) -> tuple[cffi.FFI, Any]:
    ffi = cffi.FFI()
    ffi.cdef(declarations)
    try:
        return ffi, ffi.dlopen(path)
    except OSError as error:
        raise CompilerError(f"the compiled library does not load: {error}") from None
