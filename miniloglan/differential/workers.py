"""Shares a long series of tasks among processes."""

import os
import signal
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from multiprocessing import Pool
from typing import TypeVar

from miniloglan.base.diagnostics import UsageError

Item = TypeVar("Item")
Result = TypeVar("Result")


def processes(jobs: int | None) -> int:
    """By default one for each core."""
    if jobs is not None and jobs < 1:
        raise UsageError("fuzzing takes at least one job")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return jobs or cores


def in_order(task: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> Iterator[Result]:
    """With one job, this process does the work."""
    if jobs == 1:
        yield from map(task, items)
        return
    pending = iter(items)
    with Pool(jobs, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        while batch := list(islice(pending, 1000)):  # a pool takes in all its tasks at once
            yield from pool.imap(task, batch)
