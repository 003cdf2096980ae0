"""The frames of a GIF. When they grow too many, every other one is dropped, so they still span the run."""

import io
import zlib
from typing import NamedTuple, cast

from PIL import Image

from miniloglan.screen.canvas import Canvas
from miniloglan.screen.colours import Rgb, indexed
from miniloglan.screen.geometry import HEIGHT, WIDTH

MOST_FRAMES = 200
# Of the packed frames, which take about as much as they do in the file.
MOST_BYTES = 8 << 20
_MILLISECONDS, _LAST_MILLISECONDS = 100, 2000


class _Frame(NamedTuple):
    palette: bytes
    packed: bytes

    def image(self) -> Image.Image:
        image = Image.frombytes("P", (WIDTH, HEIGHT), zlib.decompress(self.packed))
        image.putpalette(self.palette)
        return image


class Film:
    def __init__(self) -> None:
        self._frames: list[_Frame] = []
        self._strokes = self._chances = 0
        self._stride = 1
        self._last = b""

    def note(self, canvas: Canvas) -> None:
        if canvas.strokes != self._strokes:
            self._strokes, self._chances = canvas.strokes, self._chances + 1
            if self._chances % self._stride == 0:
                self._add(canvas.image)
            if (
                len(self._frames) >= MOST_FRAMES
                or sum(len(each.packed) for each in self._frames) > MOST_BYTES
            ):
                self._frames, self._stride = self._frames[::2], self._stride * 2
                self._last = b""

    def _add(self, picture: Image.Image) -> None:
        if (pixels := picture.tobytes()) == self._last:
            return
        self._last = pixels
        if colours := picture.getcolors(256):
            image = indexed(picture, b"".join(bytes(cast(Rgb, colour)) for _, colour in colours))
        else:
            image = picture.quantize(256)
        self._frames.append(_Frame(bytes(image.getpalette() or []), zlib.compress(image.tobytes(), 1)))

    def gif(self, last_picture: Image.Image) -> bytes:
        self._add(last_picture)
        first, *rest = self._frames
        file, durations = io.BytesIO(), [_MILLISECONDS] * len(rest) + [_LAST_MILLISECONDS]
        later = (frame.image() for frame in rest)
        first.image().save(file, "GIF", save_all=True, append_images=later, duration=durations, loop=0)
        return file.getvalue()
