"""The copies that `getmap` makes. They are kept packed, since few programs free them."""

import zlib
from collections.abc import Callable
from itertools import count

from PIL import Image

from miniloglan.screen.canvas import Canvas
from miniloglan.screen.colours import from_numbers, indexed
from miniloglan.screen.geometry import Box, visible_part


class Maps:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._handles = count(1)
        # Only what was on the screen: where it lies in its map, its size and its pixels.
        self._parts: dict[int, tuple[int, int, tuple[int, int], bytes]] = {}

    def take(self, box: Box) -> int:
        handle = next(self._handles)
        if part := visible_part(box):
            image = self._canvas.image.crop(part)
            packed = zlib.compress(image.tobytes(), 1)
            self._parts[handle] = part[0] - box[0], part[1] - box[1], image.size, packed
        return handle

    def free(self, handle: int) -> None:
        self._parts.pop(handle, None)

    def put(self, handle: int, x: int, y: int, mix: Callable[[int, int], int] | None = None) -> None:
        """`mix` is a bitwise operation on colour numbers."""
        if handle not in self._parts:
            return
        right, down, size, packed = self._parts[handle]
        box = x + right, y + down, x + right + size[0], y + down + size[1]
        if visible_part(box):
            image = Image.frombytes("RGB", size, zlib.decompress(packed))
            if mix:
                new, old = (
                    int.from_bytes(indexed(each).tobytes()) for each in (image, self._canvas.image.crop(box))
                )
                image = from_numbers(size, mix(new, old).to_bytes(size[0] * size[1]))
            self._canvas.paste(box[0], box[1], image)
