"""The file in which a native run leaves its findings. Light enough for a cached run to import.

It is 64-bit words. Each entry has its kind, the count of the words that follow, and those.
"""

from collections import Counter
from collections.abc import Iterator

FOUND_SAMPLE, FOUND_CHAIN, FOUND_ACTIVATION, FOUND_RECORD, FOUND_ARRAY = range(5)


def entries(data: bytes, *kinds: int) -> Iterator[tuple[int, list[int]]]:
    words, at = memoryview(data[: len(data) // 8 * 8]).cast("q"), 0
    while at + 2 <= len(words) and (end := at + 2 + words[at + 1]) <= len(words):
        if words[at] in kinds:
            yield words[at], words[at + 2 : end].tolist()
        at = end


def samples(data: bytes) -> Counter[tuple[int, ...]]:
    """The nanoseconds of each chain of sites, as the C numbers them. `interrupt.c` has the other end."""
    found: Counter[tuple[int, ...]] = Counter()
    for _, (spent, *chain) in entries(data, FOUND_SAMPLE):
        found[tuple(chain)] += spent
    return found
