"""Messages: data and a trailer, cut into frames. docs/formats/stream.md defines them."""

from dataclasses import dataclass
from typing import Protocol

TAG_BYTES = 2
CHECKSUM_BYTES = 4


class FramedMachine(Protocol):
    """What messages ask of a machine. It codes one frame at a time, by any means."""

    @property
    def frames(self) -> str:
        """The folder of templates that code its frames."""

    @property
    def has_bare_code(self) -> bool: ...

    @property
    def max_padding(self) -> int:
        """The most payload sizes that share a coded size, less one."""

    @property
    def delay_bytes(self) -> int:
        """The decoder must know a short frame's size before it reads this many last bytes."""

    @property
    def closing_bytes(self) -> int | None:
        """The most coded bytes of a frame that follow its last payload bit, if they are few."""

    def coded_bytes(self, payload_bytes: int, /) -> int: ...


@dataclass(frozen=True, eq=False)
class Framing:
    machine: FramedMachine
    frame_bytes: int
    checksum: bool
    fingerprint: str

    @property
    def tag_seal(self) -> int:
        return int(self.fingerprint[:4], 16)

    @property
    def checksum_seed(self) -> int:
        return int(self.fingerprint[4:12], 16)

    @property
    def trailer_bytes(self) -> int:
        return TAG_BYTES + CHECKSUM_BYTES * self.checksum

    @property
    def held_bytes(self) -> int:
        """The most payload that is not data: the trailer and the zeros before it."""
        return self.machine.max_padding + self.trailer_bytes

    @property
    def coded_frame_bytes(self) -> int:
        return self.coded_size(self.frame_bytes)

    def coded_size(self, payload_bytes: int) -> int:
        frames, rest = divmod(payload_bytes, self.frame_bytes)
        return frames * self.machine.coded_bytes(self.frame_bytes) + self.machine.coded_bytes(rest)

    @property
    def trailer_reach(self) -> int | None:
        """Payload that is decoded before the last so many coded bytes is data."""
        if self.machine.closing_bytes is None:
            return None
        return self.machine.closing_bytes + self.coded_size(self.held_bytes)
