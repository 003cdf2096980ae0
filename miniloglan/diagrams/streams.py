"""The input and output of a recorded run."""

import io
from typing import Any, BinaryIO

# One statement can write any amount.
OUTPUT_KEPT = 1 << 20


class Replay:
    """Input for several runs: each gets what those before it have read, and then more of the stream."""

    def __init__(self, input: "Input") -> None:
        self.stream, self.kept, self.has_ended = reader(input), bytearray(), False

    def read(self, start: int, size: int) -> bytes:
        if start == len(self.kept) and not self.has_ended:
            self.kept += self.stream.read1(size)
            self.has_ended = start == len(self.kept)
        return bytes(self.kept[start : start + size])


Input = str | bytes | BinaryIO | Replay


def reader(input: Input) -> io.BufferedReader:
    if isinstance(input, str):
        input = input.encode("utf-8", "surrogateescape")
    return io.BufferedReader(_Borrowed(io.BytesIO(input) if isinstance(input, bytes) else input))


class _Borrowed(io.RawIOBase):
    """The caller's stream, which stays open, and is read only when the program reads."""

    def __init__(self, stream: BinaryIO | Replay) -> None:
        self._stream, self._done = stream, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if isinstance(self._stream, Replay):
            data = self._stream.read(self._done, len(buffer))
        else:
            data = getattr(self._stream, "read1", self._stream.read)(len(buffer))
        buffer[: len(data)] = data
        self._done += len(data)
        return len(data)


class Output(io.BytesIO):
    def write(self, data: Any) -> int:
        super().write(data[: OUTPUT_KEPT - self.tell()])
        return len(data)
