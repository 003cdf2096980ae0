"""Compares the engines on generated programs, and shrinks each program on which they disagree."""

import os
import signal
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from tempfile import TemporaryDirectory

from attrs import evolve, frozen

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.dialect import LANGUAGES, LOGLAN82
from miniloglan.base.host import deep_recursion
from miniloglan.base.options import LINKAGES, SCOPES
from miniloglan.differential import generator, loglan82
from miniloglan.differential.comparison import MACHINE, NATIVE, Trial, Way, at_limit, parts
from miniloglan.differential.loglan82 import processes as with_processes
from miniloglan.differential.shrinking import shrink
from miniloglan.differential.workers import in_order, processes
from miniloglan.engines import Outcome
from miniloglan.program import Program, loads

# Far more than a generated program takes. A machine that counts steps runs first, on the plain code, so that
# one whose fault makes it loop is stopped at once; the timer is for the others.
_MOST_STEPS = 1_000_000
_COUNTING = evolve(MACHINE, max_steps=_MOST_STEPS, plain=True)
_MOST_SECONDS = 120
# Dynamic scoping can make a recursion endless, and so can a change that the shrinker tries.
_FEW_STEPS = 5_000

# What `--language` takes, with the language of each one's programs.
FAMILIES = LANGUAGES | {"processes": LOGLAN82}
_GENERATORS = {
    "mini": generator.generate,
    "loglan82": loglan82.generate,
    "processes": with_processes.generate,
}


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


@deep_recursion()
def generate(seed: int, language: str = "mini") -> str:
    """The source text of a program. It needs no input, and the same seed always gives the same text."""
    check_language(language)
    return _GENERATORS[language](seed)


def check_language(language: str, known: Iterable[str] = FAMILIES) -> None:
    if language not in list(known):
        raise UsageError(f"`{language}` is no language: take one of {', '.join(known)}")


def fuzz(
    seed: int = 1, count: int = 100, native: int = 20, jobs: int | None = None, language: str = "mini"
) -> Iterator[Finding]:
    """Tries the programs of `count` seeds from `seed` on, and gives a finding for each, in order.

    `native` of each hundred also run on the native engine. `jobs` processes share the work: by default one
    for each core, and with 1 this process does it.
    """
    check_language(language)
    if not 0 <= native <= 100:
        raise UsageError("the share of programs that run natively is a percentage, from 0 to 100")
    return _findings(range(seed, seed + count), native, language, min(processes(jobs), max(count, 1)))


def _findings(seeds: range, native: int, language: str, jobs: int) -> Iterator[Finding]:
    with TemporaryDirectory(prefix="loglan-fuzz-") as folder:
        yield from in_order(partial(_try_seed, native=native, language=language, folder=folder), seeds, jobs)


@deep_recursion()
def _try_seed(seed: int, native: int, language: str, folder: str) -> Finding:
    source = generate(seed, language)
    program = loads(source, f"{seed}{FAMILIES[language].suffix}")
    trial = Trial(program, clock=0)
    finding = Finding(seed, source, parted(trial, _other_scopings(language)))
    with _cache_in(folder):
        return judged(finding, trial, _ways(trial, seed * native % 100 < native, finding))


def judged(finding: Finding, trial: Trial, ways: list[Way]) -> Finding:
    """Adds what the ways show, as far as the first that disagrees."""
    for way in ways:
        disagreement, note = _judge(trial, way)
        finding = evolve(
            finding, note=finding.note or note, native=finding.native or (way == NATIVE and not note)
        )
        if disagreement:
            return evolve(finding, disagreement=f"{way}: {disagreement}", shrunk=_shrunk(trial.program, way))
    return finding


def _other_scopings(language: str) -> Sequence[str]:
    """Only rewriting gives dynamic scoping."""
    return SCOPES[1:] if language == "mini" else ["quasi-static"]


def parted(trial: Trial, scopes: Sequence[str]) -> tuple[str, ...]:
    def outcome(scope: str) -> Outcome:
        with _timer():
            return trial.scoping(scope, _FEW_STEPS if scope == "dynamic" else None)

    return tuple([scope for scope in scopes if parts(outcome("static"), outcome(scope))])


def _ways(trial: Trial, natively: bool, finding: Finding) -> list[Way]:
    """Each way costs a compilation, so a Loglan'82 program gets only those that are likely to differ."""
    if trial.is_mini:
        return [_COUNTING, *[way for way in trial.ways if natively or way != NATIVE]]
    by_turns = Way("machine", LINKAGES[1 + finding.seed % 2])
    scoped = [by_turns, Way("machine", scope="quasi-static")] if finding.parted else []
    ways = [_COUNTING, MACHINE, *scoped, *[NATIVE] * natively]
    if trial.has_processes:
        ways += [trial.judge(), *[NATIVE] * natively]
        schedules = enumerate(ways, finding.seed)
        return [*[evolve(way, schedule=each) for each, way in schedules], *[NATIVE] * natively]
    return ways


def _judge(trial: Trial, way: Way, judge: Way | None = None) -> tuple[str, str]:
    """The disagreement, and why the way is not to be had. These programs end, so no limit excuses a run."""
    with _timer():
        verdict = trial.verdict(way, judge)
    if verdict.outcome is None:
        return "", f"{way}: {verdict.note}"
    return verdict.disagreement or "a limit ends a program that should end by itself" * bool(verdict.note), ""


def _shrunk(program: Program, way: Way) -> str:
    """A small program on which `way` still disagrees with its judge."""
    first = Trial(program, clock=0)
    judge = evolve(first.judge(way.scope), max_steps=_FEW_STEPS)
    if at_limit(first.outcome(judge)):
        judge = evolve(judge, max_steps=_MOST_STEPS)
    way = evolve(way, max_steps=way.max_steps and judge.max_steps)

    def disagrees(smaller: Program) -> bool:
        trial = Trial(smaller, clock=0)
        if at_limit(trial.outcome(judge)) or not _judge(trial, way, judge)[0]:
            return False
        return way.engine == "reference" or not trial.race(judge)  # a change can bring a race in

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
