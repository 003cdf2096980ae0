"""Two masks, combined pixel by pixel."""

from .Image import Image


def logical_or(one: Image, other: Image) -> Image:
    return Image(one.mode, one.size, bytes(map(max, one.data, other.data)))


def subtract(one: Image, other: Image) -> Image:
    return Image(one.mode, one.size, bytes(max(0, a - b) for a, b in zip(one.data, other.data, strict=True)))
