"""Compares the engines on generated programs, and shrinks each program on which they disagree."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from multiprocessing import Pool
from tempfile import TemporaryDirectory

from attrs import evolve, frozen

from miniloglan.diagnostics import UsageError
from miniloglan.differential.comparison import MACHINE, MINI_WAYS, NATIVE, Trial, Way, at_limit, parts
from miniloglan.differential.generator import generate
from miniloglan.differential.shrinking import shrink
from miniloglan.host import deep_recursion
from miniloglan.options import SCOPES
from miniloglan.program import Program, loads

# Far more than a generated program takes. A machine that counts steps runs first, so that one whose fault
# makes it loop is stopped at once; the timer is for the others.
_MOST_STEPS = 1_000_000
_COUNTING = evolve(MACHINE, max_steps=_MOST_STEPS)
_MOST_SECONDS = 120
# Dynamic scoping can make a recursion endless, and so can a change that the shrinker tries.
_FEW_STEPS = 5_000


@frozen
class Finding:
    """What the fuzzer found with one seed.

    `parted` has the scopings under which the program does not do what it does under static scoping. `native`
    says that it ran natively too; `note` says why a way to run it was not to be had. `disagreement` is empty
    if the engines agreed, and otherwise `shrunk` is a small program on which they still disagree.
    """

    seed: int
    source: str
    parted: tuple[str, ...] = ()
    native: bool = False
    note: str = ""
    disagreement: str = ""
    shrunk: str = ""


def fuzz(seed: int = 1, count: int = 100, native: int = 20, jobs: int | None = None) -> Iterator[Finding]:
    """Tries the programs of `count` seeds from `seed` on, and gives a finding for each, in order.

    `native` of each hundred also run on the native engine. `jobs` processes share the work: by default one
    for each core, and with 1 this process does it.
    """
    if not 0 <= native <= 100:
        raise UsageError("the share of programs that run natively is a percentage, from 0 to 100")
    if jobs is not None and jobs < 1:
        raise UsageError("fuzzing takes at least one job")
    return _findings(range(seed, seed + count), native, min(jobs or _cores(), max(count, 1)))


def _findings(seeds: range, native: int, jobs: int) -> Iterator[Finding]:
    with TemporaryDirectory(prefix="loglan-fuzz-") as folder:
        task = partial(_try_seed, native=native, folder=folder)
        if jobs == 1:
            yield from map(task, seeds)
            return
        with Pool(jobs, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
            for start in range(0, len(seeds), 1000):  # a pool takes in all its tasks at once
                yield from pool.imap(task, seeds[start : start + 1000])


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@deep_recursion()
def _try_seed(seed: int, native: int, folder: str) -> Finding:
    finding = Finding(seed, generate(seed))
    program = loads(finding.source, f"{seed}.ml")
    trial = Trial(program)
    natively = seed * native % 100 < native
    with _cache_in(folder):
        for way in [_COUNTING, *[way for way in MINI_WAYS if natively or way not in (MACHINE, NATIVE)]]:
            disagreement, note = _judge(trial, way)
            finding = evolve(
                finding, note=finding.note or note, native=finding.native or (way == NATIVE and not note)
            )
            if disagreement:
                return evolve(finding, disagreement=f"{way}: {disagreement}", shrunk=_shrunk(program, way))
    others = {scope: trial.scoping(scope, _FEW_STEPS if scope == "dynamic" else None) for scope in SCOPES[1:]}
    parted = [scope for scope, outcome in others.items() if parts(trial.scoping("static"), outcome)]
    return evolve(finding, parted=tuple(parted))


def _judge(trial: Trial, way: Way, judge: Way | None = None) -> tuple[str, str]:
    """The disagreement, and why the way is not to be had. These programs end, so no limit excuses a run."""
    with _timer():
        verdict = trial.verdict(way, judge)
    if verdict.outcome is None:
        return "", f"{way}: {verdict.note}"
    return verdict.disagreement or "a limit ends a program that should end by itself" * bool(verdict.note), ""


def _shrunk(program: Program, way: Way) -> str:
    judge = Way("reference", scope=way.scope, max_steps=_FEW_STEPS)
    if at_limit(Trial(program).outcome(judge)):
        judge = evolve(judge, max_steps=_MOST_STEPS)
    way = evolve(way, max_steps=way.max_steps and judge.max_steps)

    def disagrees(smaller: Program) -> bool:
        trial = Trial(smaller)
        return not at_limit(trial.outcome(judge)) and bool(_judge(trial, way, judge)[0])

    return shrink(program, disagrees)


@contextmanager
def _cache_in(folder: str) -> Iterator[None]:
    """Keeps the executables of generated programs out of the user's cache."""
    outer = os.environ.get("LOGLAN_CACHE")
    os.environ["LOGLAN_CACHE"] = folder
    try:
        yield
    finally:
        if outer is None:
            del os.environ["LOGLAN_CACHE"]
        else:
            os.environ["LOGLAN_CACHE"] = outer


@contextmanager
def _timer() -> Iterator[None]:
    """Ends a run that hangs, as if it had crashed. Only a main thread on Unix can have such a timer."""
    if not hasattr(signal, "SIGALRM") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def give_up(*_: object) -> None:
        raise _Hung(f"no end after {_MOST_SECONDS} s")

    outer = signal.signal(signal.SIGALRM, give_up)
    signal.alarm(_MOST_SECONDS)
    try:
        yield
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, outer)


class _Hung(Exception):
    pass
