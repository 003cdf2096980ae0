"""Figures on the screen's picture. A box includes its last pixels here, and angles go clockwise."""

import math
from collections.abc import Iterator, Sequence

from miniloglan.screen.geometry import line_pixels

from .Image import Box, Image, Pair
from .ImageFont import ImageFont

Corner = tuple[float, float]
# The first and the last pixel of a stretch of a row.
Stretch = tuple[int, int]


class Draw:
    def __init__(self, image: Image) -> None:
        self._image = image

    def text(self, corner: Pair, text: str, ink: int, font: ImageFont) -> None:
        self._image.paste(ink, corner, font[text])

    def line(self, ends: Box, ink: int) -> None:
        for _, x, y in line_pixels(*ends):
            self._image[x, y] = ink

    def polygon(self, corners: list[Pair], ink: int) -> None:
        heights = [y for _, y in corners]
        for y in self._rows(min(heights), max(heights)):
            for first, last in _inside(corners, y):
                self._image.paste(ink, (first, y, last + 1, y + 1))

    def pieslice(self, box: Box, start: int, end: int, ink: int) -> None:
        self._sector(box, start, end, ink, is_solid=True)

    def arc(self, box: Box, start: int, end: int, ink: int) -> None:
        self._sector(box, start, end, ink, is_solid=False)

    def _sector(self, box: Box, start: int, end: int, ink: int, is_solid: bool) -> None:
        wedge = _wedge(box, start, end)
        for y in self._rows(box[1], box[3]):
            allowed = [(box[0], box[2])] if end - start >= 360 else _inside(wedge, y)
            for first, last in [_chord(box, y)] if is_solid else _rim(box, y):
                for low, high in allowed:
                    self._image.paste(ink, (max(first, low), y, min(last, high) + 1, y + 1))

    def _rows(self, top: int, bottom: int) -> range:
        return range(max(top, 0), min(bottom + 1, self._image.height))


def _inside(corners: Sequence[Corner], y: int) -> list[Stretch]:
    """By the even-odd rule. A row is looked at just above and below, so that it takes in a level edge."""
    return [each for level in (y - 1e-6, y + 1e-6) for each in _crossed(corners, level)]


def _crossed(corners: Sequence[Corner], y: float) -> Iterator[Stretch]:
    edges = zip(corners, [*corners[1:], corners[0]], strict=True)
    crossings = sorted(
        x1 + (y - y1) * (x2 - x1) / (y2 - y1) for (x1, y1), (x2, y2) in edges if (y1 < y) != (y2 < y)
    )
    for first, last in zip(crossings[::2], crossings[1::2], strict=True):
        yield round(first), round(last)


def _chord(box: Box, y: int) -> Stretch:
    """The row of the ellipse in a box. Outside the box it is empty."""
    left, top, right, bottom = box
    if not top <= y <= bottom:
        return right + 1, left - 1
    height = (2 * y - top - bottom) / (bottom - top + 1)
    half = max(0.5, (right - left + 1) / 2 * math.sqrt(1 - height**2))
    return math.ceil((left + right) / 2 - half), math.floor((left + right) / 2 + half)


def _rim(box: Box, y: int) -> list[Stretch]:
    """The ends of a row, and as much more as its neighbours leave bare."""
    first, last = _chord(box, y)
    bare = min(last, max(first, _chord(box, y - 1)[0] - 1, _chord(box, y + 1)[0] - 1)) - first
    return [(first, first + bare), (last - bare, last)]


def _wedge(box: Box, start: int, end: int) -> list[Corner]:
    """A polygon from the centre between two angles, which reaches well past the ellipse."""
    left, top, right, bottom = box
    x, y = (left + right) / 2, (top + bottom) / 2
    angles = map(math.radians, [*range(start, end, 45), end])
    return [
        (x, y),
        *((x + (right - left + 1) * math.cos(a), y + (bottom - top + 1) * math.sin(a)) for a in angles),
    ]
