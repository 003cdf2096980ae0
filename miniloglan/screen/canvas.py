"""The picture, and the figures that are painted on it. Colours are numbers; anything may lie outside."""

import os
import warnings
from contextlib import suppress
from itertools import pairwise

from PIL import Image, ImageDraw

from miniloglan.screen import geometry
from miniloglan.screen.colours import INKS, WHITE, number_of
from miniloglan.screen.font import CELL_HEIGHT, glyph
from miniloglan.screen.geometry import HEIGHT, WIDTH, Box, Point, is_near, visible_part

_FILE_FORMATS = ("BMP", "GIF", "XPM")
_MOST_PIXELS_IN_FILE = 25_000_000


class Canvas:
    """`strokes` grows after whatever may have changed the picture."""

    def __init__(self) -> None:
        self.image = Image.new("RGB", (WIDTH, HEIGHT), INKS[WHITE])
        self.strokes = 0
        self._draw = ImageDraw.Draw(self.image)
        pixels = self.image.load()
        assert pixels
        self._pixels = pixels

    def colour_at(self, x: int, y: int) -> int:
        return number_of(self._pixels[x, y]) if 0 <= x < WIDTH and 0 <= y < HEIGHT else 0

    def point(self, x: int, y: int, colour: int) -> None:
        if 0 <= x < WIDTH and 0 <= y < HEIGHT:
            self._pixels[x, y] = INKS[colour & 15]
            self.strokes += 1

    def line(self, x1: int, y1: int, x2: int, y2: int, colour: int) -> None:
        if is_near(x1, y1) and is_near(x2, y2):
            self._draw.line((x1, y1, x2, y2), INKS[colour & 15])
            self.strokes += 1
        else:
            self.dashed_line(x1, y1, x2, y2, [colour])

    def dashed_line(self, x1: int, y1: int, x2: int, y2: int, period: list[int]) -> None:
        for step, x, y in geometry.line_pixels(x1, y1, x2, y2):
            self.point(x, y, period[step % len(period)])

    def block(self, box: Box, colour: int) -> None:
        if part := visible_part(box):
            self.image.paste(INKS[colour & 15], part)
            self.strokes += 1

    def frame(self, box: Box, colour: int) -> None:
        left, top, right, bottom = box
        if left < right and top < bottom:
            for x in left, right - 1:
                self.block((x, top, x + 1, bottom), colour)
            for y in top, bottom - 1:
                self.block((left, y, right, y + 1), colour)

    def polygon(self, corners: list[Point], colour: int, is_solid: bool) -> None:
        if is_solid and len(near := geometry.near_polygon(corners)) > 2:
            self._draw.polygon(near, INKS[colour & 15])
            self.strokes += 1
        self._chain(corners + corners[:1], colour)

    def _chain(self, corners: list[Point], colour: int) -> None:
        for start, end in pairwise(corners):
            self.line(*start, *end, colour)

    def arc(self, box: Box, start: int, extent: int, colour: int, is_solid: bool) -> None:
        """Anticlockwise, in degrees. A solid one is a sector."""
        left, top, right, bottom = box
        if not (extent and visible_part(box)):
            return
        if is_near(left, top) and is_near(right, bottom):
            paint = self._draw.pieslice if is_solid else self._draw.arc
            first = -(start + extent) % 360
            paint((left, top, right - 1, bottom - 1), first, first + extent, INKS[colour & 15])
            self.strokes += 1
        elif is_solid:
            centre = [((left + right) // 2, (top + bottom) // 2)] * (extent < 360)
            self.polygon(geometry.arc_corners(box, start, extent) + centre, colour, True)
        else:
            self._chain(geometry.arc_corners(box, start, extent), colour)

    def text(
        self, x: int, y: int, text: str, colour: int, background: int | None, cell: int, face: str
    ) -> None:
        """Each letter has a cell of that width."""
        if background is not None:
            self.block((x, y, x + cell * len(text), y + CELL_HEIGHT), background)
        for place, letter in enumerate(text):
            if visible_part((left := x + cell * place, y, left + cell, y + CELL_HEIGHT)):
                self.image.paste(INKS[colour & 15], (left, y), glyph(letter, face))
                self.strokes += 1

    def paste(self, x: int, y: int, image: Image.Image) -> None:
        if visible_part((x, y, x + image.width, y + image.height)):
            self.image.paste(image, (x, y), image if image.mode == "RGBA" else None)
            self.strokes += 1

    def paste_file(self, x: int, y: int, path: bytes) -> None:
        """Paints nothing if it cannot be read. Pillow's decoders raise errors of many kinds."""
        if os.path.isfile(path):
            with (
                suppress(Exception),
                warnings.catch_warnings(action="ignore"),
                Image.open(os.fsdecode(path), formats=_FILE_FORMATS) as image,
            ):
                if image.width * image.height <= _MOST_PIXELS_IN_FILE:
                    self.paste(x, y, image.convert("RGBA"))
