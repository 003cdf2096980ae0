"""The two settings of Python that we change while we work. Each is put back once no thread needs it."""

import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from miniloglan.base import limits

# The parser, the deepest of the passes, takes about twenty Python frames for each level of nesting.
_FRAMES = 60 * limits.NESTING
UNLIMITED = 1 << 30


class _Setting:
    """A number of the whole interpreter. It is the greatest that the host or any running call wants."""

    def __init__(self, read: Callable[[], int], write: Callable[[int], None]) -> None:
        self._read, self._write = read, write
        self._lock = threading.RLock()
        self._wishes: list[int] = []
        self._hosts = self._written = 0

    @contextmanager
    def at_least(self, wish: int) -> Iterator[None]:
        self._change(self._wishes.append, wish)
        try:
            yield
        finally:
            self._change(self._wishes.remove, wish)

    def _change(self, change: Callable[[int], None], wish: int) -> None:
        with self._lock:
            if not self._wishes or self._read() != self._written:
                self._hosts = self._read()
            change(wish)
            self._written = max([self._hosts, *self._wishes])
            self._write(self._written)


_recursion = _Setting(sys.getrecursionlimit, sys.setrecursionlimit)
_collector = _Setting(lambda: gc.get_threshold()[0], gc.set_threshold)


@contextmanager
def deep_recursion(frames: int = _FRAMES) -> Iterator[None]:
    """Lets Python recurse, by default as deep as a program within the limit of nesting needs."""
    with _recursion.at_least(frames):
        yield


@contextmanager
def collector_paused(allocations: int = UNLIMITED) -> Iterator[None]:
    """Python's collector only costs time while a pass makes millions of objects and no garbage."""
    with _collector.at_least(allocations):
        yield


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
