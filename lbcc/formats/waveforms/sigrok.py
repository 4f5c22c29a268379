"""This module reads a sigrok session (.sr), as PulseView and sigrok-cli save it.

A session is a zip archive. Its member `metadata` names the channels and the sample rate. The logic
samples are in `logic-1` (version 1) or in `logic-1-1`, `logic-1-2` and so on (version 2), with one
bit for each channel. Analog channel N is in `analog-1-N-1` and so on, as 32-bit floats.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np

from lbcc.formats.containers import content_of
from lbcc.formats.names import AmbiguousInputError, FormatError
from lbcc.formats.rows import Column
from lbcc.formats.source import CHUNK_BYTES, Source, append_to, temporary_file
from lbcc.formats.waveforms.blocks import Changes, Samples
from lbcc.formats.waveforms.multichannel import Channels, Multichannel, named_channel
from lbcc.formats.waveforms.sampling import Sampling, rate_in
from lbcc.support.arguments import shown
from lbcc.support.progress import Notify

MAX_SESSION_BYTES = 8 << 30
MAX_DIRECTORY_BYTES = 8 << 20
MAX_METADATA_BYTES = 1 << 20
MAX_UNIT_BYTES = 128

_MEMBER = re.compile(rb"version|metadata|(logic|analog)-[-0-9]+")
_SETTING = re.compile(r"^[ \t]*([^=\n\[#]*?)[ \t]*=[ \t]*(.*?)[ \t\r]*$", re.MULTILINE)
_CHANNEL = re.compile("(probe|analog)([1-9][0-9]{0,3})")
_PIECE = re.compile(r"(.*)-([0-9]{1,9})")


def is_session(head: bytes) -> bool:
    length = int.from_bytes(head[26:28], "little")
    return head.startswith(b"PK\3\4") and bool(_MEMBER.fullmatch(head[30 : 30 + length]))


class Session(Multichannel):
    format = "sr"

    def __init__(self, source: Source, column: Column, sampling: Sampling, notify: Notify) -> None:
        self._zip = _archive(source, temporary_file(self), notify)
        settings = self._settings()
        rate = sampling.sample_rate or rate_in(settings.get("samplerate", ""))
        if rate is None:
            raise AmbiguousInputError("the sigrok session names no sample rate; give --sample-rate")
        self.sample_period = self._period = 1 / rate
        self._stem = settings.get("capturefile", "logic-1")
        unit = settings.get("unitsize", "1")
        if not re.fullmatch("[1-9][0-9]{0,2}", unit) or int(unit) > MAX_UNIT_BYTES:
            raise _damaged(f"its unit size is {shown(unit)}, and not 1 to {MAX_UNIT_BYTES} bytes")
        self._unit = int(unit)
        found = [(it, name) for key, name in settings.items() if (it := _CHANNEL.fullmatch(key))]
        found.sort(key=lambda it: (it[0][1] == "analog", int(it[0][2])))
        self._bits = [int(it[2]) - 1 for it, _ in found if it[1] == "probe"]
        self._analog = [f"analog-1-{it[2]}" for it, _ in found if it[1] == "analog"]
        names = [name for _, name in found]
        channels = Channels(names, named_channel(column, names) if names else None)
        super().__init__(source, channels, self._read(), sampling.threshold)

    def _settings(self) -> dict[str, str]:
        if "metadata" not in self._zip.namelist():
            raise _damaged("it has no metadata")
        if self._zip.getinfo("metadata").file_size > MAX_METADATA_BYTES:
            raise FormatError("the sigrok session's metadata is over the limit of 1 MiB")
        text = b"".join(self._content("metadata", 1)).decode("utf-8-sig", "replace")
        if "[device 2]" in text:
            raise FormatError("the sigrok session holds several devices; save one of them alone")
        lines = (_SETTING.fullmatch(it) for it in text.splitlines() if len(it) < 500)
        return {it[1]: it[2].replace("\\s", " ") for it in lines if it}

    def _read(self) -> Iterator[Changes | Samples]:
        channels, logic = self._channels, len(self._bits)
        if channels.is_open:
            changing = [logic + n for n, stem in enumerate(self._analog) if self._varies(stem)]
            channels.saw_changes(changing + self._changing_bits())
        if (chosen := channels.require_choice()) < logic:
            yield from self._logic(self._bits[chosen])
            return
        done = 0
        for chunk in self._content(self._analog[chosen - logic], 4):
            values = np.frombuffer(chunk, dtype="<f4")
            if not np.isfinite(values).all() or np.abs(values).max() > 1e30:
                raise _damaged("an analog sample is not a number")
            yield Samples(values, (done, self._period))
            done += len(values)

    def _logic(self, bit: int) -> Iterator[Changes]:
        if bit >= 8 * self._unit:
            raise _damaged(f"its samples are too narrow to hold channel {bit + 1}")
        done = 0
        for chunk in self._content(self._stem, self._unit):
            levels = np.frombuffer(chunk, dtype=np.uint8)[bit // 8 :: self._unit] >> bit % 8 & 1
            # The last sample lasts for one period too.
            yield Samples(np.append(levels, levels[-1]), (done, self._period)).as_changes()
            done += len(levels)

    def _changing_bits(self) -> list[int]:
        if not self._bits:
            return []
        ever, always = 0, -1
        changing: list[int] = []
        for chunk in self._content(self._stem, self._unit):
            lanes = [np.frombuffer(chunk[it :: self._unit], np.uint8) for it in range(self._unit)]
            ever |= int.from_bytes(bytes(map(np.bitwise_or.reduce, lanes)), "little")
            always &= int.from_bytes(bytes(map(np.bitwise_and.reduce, lanes)), "little")
            changing = [n for n, bit in enumerate(self._bits) if (ever & ~always) >> bit & 1]
            if len(changing) > 1:
                break
        return changing

    def _varies(self, stem: str) -> bool:
        first = b""
        for chunk in self._content(stem, 4):
            first = first or chunk[:4]
            if chunk != first * (len(chunk) // 4):
                return True
        return False

    def _members(self, stem: str) -> list[zipfile.ZipInfo]:
        members = {it.filename: it for it in self._zip.infolist()}
        if stem in members:
            return [members[stem]]
        pieces = filter(None, map(_PIECE.fullmatch, members))
        numbered = sorted((int(it[2]), it[0]) for it in pieces if it[1] == stem)
        for expected, (number, _) in enumerate(numbered, 1):
            if number != expected:
                raise _damaged(f"its member {shown(f'{stem}-{expected}')} is missing")
        return [members[name] for _, name in numbered]

    def _content(self, stem: str, unit: int) -> Iterator[bytes]:
        """Yield the members of this name as one, in large chunks of whole samples."""
        held = bytearray()
        with _zip_errors():
            for member in self._members(stem):
                with self._zip.open(member) as file:
                    while chunk := file.read(CHUNK_BYTES):
                        held += chunk
                        if len(held) >= CHUNK_BYTES:
                            whole = len(held) - len(held) % unit
                            yield bytes(held[:whole])
                            del held[:whole]
        if len(held) >= unit:
            yield bytes(held[: len(held) - len(held) % unit])
        if len(held) % unit:
            raise _damaged("it ends within a sample")


class _Bounded(io.RawIOBase):
    """zipfile reads an archive's whole directory at once, so this refuses a large read."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        return self._file.seek(offset, whence)

    def read(self, size: int = -1) -> bytes:
        if size > MAX_DIRECTORY_BYTES:
            raise FormatError("the sigrok session's list of members is over the limit of 8 MiB")
        return self._file.read(size)


def _archive(source: Source, copy: IO[bytes], notify: Notify) -> zipfile.ZipFile:
    """A zip archive is read from its end, so a copy is made of what may be a pipe."""
    too_large = FormatError("the sigrok session is over the limit of 8 GiB, unpacked")
    for chunk in content_of(source, notify):
        if max(copy.tell(), source.size or 0) > MAX_SESSION_BYTES:
            raise too_large
        append_to(copy, chunk)
    with _zip_errors():
        archive = zipfile.ZipFile(_Bounded(copy))
    if sum(it.file_size for it in archive.infolist()) > MAX_SESSION_BYTES:
        raise too_large
    # zipfile cannot bound the memory of the other methods, and sigrok does not use them.
    if {it.compress_type for it in archive.infolist()} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise FormatError("the sigrok session was packed again, by a method other than deflate")
    return archive


@contextmanager
def _zip_errors() -> Iterator[None]:
    try:
        yield
    except FormatError:
        raise
    except (
        *(zipfile.BadZipFile, zlib.error),
        *(EOFError, OSError, OverflowError, RuntimeError, ValueError),
    ) as error:
        reason = str(error)[:100] or "a member is cut short"
        raise _damaged("it is cut short" if "not a zip" in reason else reason) from None


def _damaged(reason: str) -> FormatError:
    return FormatError(f"the sigrok session cannot be read: {reason}")
