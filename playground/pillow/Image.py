"""Three bytes a pixel ("RGB"), or of one: a mask's 0 or 255 ("1"), or a palette's number ("P")."""

import struct
from collections.abc import Iterator
from enum import Enum
from functools import cache

Pair = tuple[int, int]
Box = tuple[int, int, int, int]


class Dither(Enum):
    NONE = 0


class Image:
    def __init__(self, mode: str, size: Pair, data: bytes | bytearray) -> None:
        self.mode, self.size, self.data = mode, size, bytearray(data)
        self.width, self.height = size
        self.depth = _depth(mode)
        self._palette = b""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Image) and (self.size, self.data) == (other.size, other.data)

    def load(self) -> "Image":
        return self

    def __getitem__(self, place: Pair) -> tuple[int, ...]:
        at = (place[1] * self.width + place[0]) * self.depth
        return tuple(self.data[at : at + self.depth])

    def __setitem__(self, place: Pair, ink: int) -> None:
        at = (place[1] * self.width + place[0]) * self.depth
        self.data[at : at + self.depth] = ink.to_bytes(self.depth, "little")

    def tobytes(self) -> bytes:
        return bytes(self.data)

    def getbbox(self) -> Box | None:
        if not (marked := self._marked()):
            return None
        across, down = zip(*marked, strict=True)
        return min(across), min(down), max(across) + 1, max(down) + 1

    def _marked(self) -> list[Pair]:
        return [(at % self.width, at // self.width) for at, byte in enumerate(self.data) if byte]

    def crop(self, box: Box) -> "Image":
        part = new(self.mode, (box[2] - box[0], box[3] - box[1]))
        part.paste(self, (-box[0], -box[1]))
        return part

    def paste(self, what: "Image | int", box: tuple[int, ...] = (0, 0), mask: "Image | None" = None) -> None:
        """A picture at a corner; an ink through a mask at a corner; or an ink all over a box."""
        left, top = box[:2]
        if isinstance(what, Image):
            for x, y, row in self._rows((left, top, left + what.width, top + what.height)):
                start = ((y - top) * what.width + x - left) * self.depth
                self.data[row] = what.data[start : start + row.stop - row.start]
        elif mask:
            for x, y in mask._marked():
                if 0 <= left + x < self.width and 0 <= top + y < self.height:
                    self[left + x, top + y] = what
        else:
            pixel = what.to_bytes(self.depth, "little")
            for _, _, row in self._rows(box):
                self.data[row] = pixel * ((row.stop - row.start) // self.depth)

    def _rows(self, box: tuple[int, ...]) -> Iterator[tuple[int, int, slice]]:
        """Each row of the box that is in the picture: its first pixel, and its bytes."""
        left, right = max(box[0], 0), min(box[2], self.width)
        for y in range(max(box[1], 0), min(box[3], self.height)) if left < right else ():
            yield left, y, slice((y * self.width + left) * self.depth, (y * self.width + right) * self.depth)

    def putpalette(self, palette: bytes) -> None:
        self._palette = palette

    def quantize(self, palette: "Image", dither: Dither) -> "Image":
        colours = list(struct.iter_unpack("BBB", palette._palette))

        @cache
        def nearest(pixel: tuple[int, ...]) -> int:
            distances = [sum((a - b) ** 2 for a, b in zip(pixel, each, strict=True)) for each in colours]
            return distances.index(min(distances))

        return Image("P", self.size, bytes(map(nearest, struct.iter_unpack("BBB", self.data))))

    def convert(self, mode: str) -> "Image":
        """From "P" to "RGB"."""
        converted = new(mode, self.size)
        for band in range(3):
            converted.data[band::3] = self.data.translate(self._palette[band::3].ljust(256, b"\0"))
        return converted


def _depth(mode: str) -> int:
    return 3 if mode == "RGB" else 1


def new(mode: str, size: Pair, color: int = 0) -> Image:
    return Image(mode, size, color.to_bytes(_depth(mode), "little") * (size[0] * size[1]))


frombytes = Image
