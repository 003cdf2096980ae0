"""How an engine names an order to the screen. It needs no table, and so nothing of the screen."""

from zlib import crc32

# The most integers that an order has before its array.
MOST_NUMBERS = 8


def order_number(name: str) -> int:
    return crc32(name.encode()) >> 1
