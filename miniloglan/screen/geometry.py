"""Cuts figures down to the screen, in a time that does not grow with their coordinates."""

import math
from collections.abc import Iterator

WIDTH, HEIGHT = 640, 480
# What stays this near to the screen is left for Pillow to clip.
MARGIN = 1000

Point = tuple[int, int]
# Left, top, right and bottom; the last two are outside it.
Box = tuple[int, int, int, int]


def is_near(x: int, y: int) -> bool:
    return -MARGIN <= x <= WIDTH + MARGIN and -MARGIN <= y <= HEIGHT + MARGIN


def box_between(x1: int, y1: int, x2: int, y2: int) -> Box:
    return min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)


def visible_part(box: Box) -> Box | None:
    left, top, right, bottom = max(box[0], 0), max(box[1], 0), min(box[2], WIDTH), min(box[3], HEIGHT)
    return (left, top, right, bottom) if left < right and top < bottom else None


def line_pixels(x1: int, y1: int, x2: int, y2: int) -> Iterator[tuple[int, int, int]]:
    """Each visible pixel of Bresenham's line, after its number. Pillow takes the same pixels."""
    is_steep = abs(y2 - y1) >= abs(x2 - x1)
    start, end, side, side_end = (y1, y2, x1, x2) if is_steep else (x1, x2, y1, y2)
    length, rise, sign = abs(end - start), abs(side_end - side), 1 if side_end > side else -1
    for along in range(max(min(start, end), 0), min(max(start, end) + 1, HEIGHT if is_steep else WIDTH)):
        step = abs(along - start)
        across = side + sign * ((2 * rise * step + length) // (2 * length or 1))
        if 0 <= across < (WIDTH if is_steep else HEIGHT):
            yield (step, across, along) if is_steep else (step, along, across)


def near_polygon(corners: list[Point]) -> list[Point]:
    """Sutherland and Hodgman's clipping, to the margin."""
    for axis, size in enumerate((WIDTH, HEIGHT)):
        corners = _cut(_cut(corners, axis, -MARGIN, -1), axis, size + MARGIN, 1)
    return corners


def _cut(corners: list[Point], axis: int, limit: int, outward: int) -> list[Point]:
    kept = []
    for before, corner in zip(corners[-1:] + corners, corners, strict=False):
        was_out, is_out = ((each[axis] - limit) * outward > 0 for each in (before, corner))
        if was_out != is_out:
            part, whole = limit - before[axis], corner[axis] - before[axis]
            x, y = (
                a + (2 * (b - a) * part + whole) // (2 * whole) for a, b in zip(before, corner, strict=True)
            )
            kept.append((x, y))
        if not is_out:
            kept.append(corner)
    return kept


def arc_corners(box: Box, start: int, extent: int) -> list[Point]:
    """A chain of chords along an ellipse, in degrees. They are short only where they pass the screen."""
    left, top, right, bottom = box
    across, down = (right - 1 - left) / 2, (bottom - 1 - top) / 2

    def at(degrees: float) -> Point:
        angle = math.radians(degrees)
        return left + round(across * (1 + math.cos(angle))), top + round(down * (1 - math.sin(angle)))

    def chords(first: float, last: float) -> list[Point]:
        bulge = max(across, down) * 2 * math.sin(math.radians(last - first) / 4) ** 2
        x1, y1, x2, y2 = box_between(*at(first), *at(last))
        room = math.ceil(bulge) + 1
        if bulge < 0.25 or not visible_part((x1 - room, y1 - room, x2 + room, y2 + room)):
            return [at(last)]
        return chords(first, (first + last) / 2) + chords((first + last) / 2, last)

    return [at(start), *chords(start, start + extent)]
