"""Pillow's built-in bitmap font, cut into cells."""

import unicodedata
from functools import cache, lru_cache

from PIL import Image, ImageChops, ImageDraw, ImageFont

CELL_WIDTH, CELL_HEIGHT = 6, 11
# Unicode does not take these apart into a letter and an accent.
_STROKED = {"ł": "l", "Ł": "L"}


def decoded(codes: tuple[int, ...]) -> str:
    """A program's chars are bytes: UTF-8 as a rule, else Latin-1."""
    data = bytes(code & 255 for code in codes)
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


@lru_cache(maxsize=1024)
def glyph(letter: str, face: str) -> Image.Image:
    """The mask of a letter that is "bold", "italic" or "normal". One that the font lacks loses its accent."""
    if letter > "\xff":
        bare = _STROKED.get(letter) or unicodedata.normalize("NFKD", letter)[0]
        letter = bare if bare.isascii() else "?"
    sheet = Image.new("1", (3 * CELL_WIDTH, CELL_HEIGHT))
    if letter.isprintable():
        ImageDraw.Draw(sheet).text((0, 0), f" {letter}", 255, _font())
    # Some letters reach into the cell before theirs, and are moved right as far as there is room.
    left, _, right, _ = sheet.getbbox() or (0, 0, 0, 0)
    start = min(CELL_WIDTH, max(left, right - CELL_WIDTH))
    moved, mask, gaps = (sheet.crop((x, 0, x + CELL_WIDTH, CELL_HEIGHT)) for x in range(start - 1, start + 2))
    if face == "bold":  # thicker, but not where that would close a gap
        return ImageChops.logical_or(mask, ImageChops.subtract(moved, gaps))
    if face == "italic":
        mask.paste(moved.crop((0, 0, CELL_WIDTH, CELL_HEIGHT // 2 + 1)))
    return mask


@cache
def _font() -> ImageFont.ImageFont:
    return ImageFont.load_default_imagefont()
