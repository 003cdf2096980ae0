"""Numbers that stay the same when other things are added, so that an edit changes little of the C."""

from collections.abc import Container
from zlib import crc32

_MOST = (1 << 30) - 1


def stable_number(name: bytes, taken: Container[int]) -> int:
    number = crc32(name) & _MOST
    while number in taken:
        number = number + 1 & _MOST
    return number
