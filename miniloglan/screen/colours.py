"""The sixteen colours. The picture itself is RGB, since an image file keeps its own."""

from functools import lru_cache

from PIL import Image

Rgb = tuple[int, int, int]

BLACK, WHITE = 0, 15
_PALETTE = bytes.fromhex(
    "000000 00008b 006400 00c5cd cd0000 ee82ee 8b2323 bebebe "
    "616161 0000ff 00ff00 00e5ee ff0000 ff6eb4 ffff00 ffffff"
)
_COLOURS = [_PALETTE[at : at + 3] for at in range(0, len(_PALETTE), 3)]
# As one integer each, which Pillow takes fastest. Any colour number counts by its low four bits.
INKS = [int.from_bytes(colour, "little") for colour in _COLOURS]


@lru_cache(maxsize=1024)
def number_of(colour: Rgb) -> int:
    distances = [sum((a - b) ** 2 for a, b in zip(colour, each, strict=True)) for each in _COLOURS]
    return distances.index(min(distances))


def indexed(image: Image.Image, palette: bytes = _PALETTE) -> Image.Image:
    """Each pixel becomes the number of the nearest colour."""
    model = Image.new("P", (1, 1))
    model.putpalette(palette)
    return image.quantize(palette=model, dither=Image.Dither.NONE)


def from_numbers(size: tuple[int, int], numbers: bytes) -> Image.Image:
    image = Image.frombytes("P", size, numbers)
    image.putpalette(_PALETTE)
    return image.convert("RGB")
