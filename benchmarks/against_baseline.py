"""The parts that set this checkout beside an older one."""

import itertools
from collections.abc import Callable
from pathlib import Path

from benchmarks import generated
from benchmarks.programs import (
    PI1,
    PI1_OUTPUT,
    beside,
    built,
    cache_emptier,
    chosen,
    input_of,
    scaled,
    written,
)
from benchmarks.timing import CHECKOUT, LOGLAN, Bench, Command, heading, summarize

LINES = 5000

# The programs of mini/ are sized for native code. These inputs give the machine about a second.
MACHINE_INPUTS = {"fib": b"29", "formals": b"1000", "matmul": b"60", "prefixes": b"300000", "sieve": b"10"}


def edits(bench: Bench, baseline: Path) -> None:
    for language, suffix, program in (
        ("Mini-LOGLAN", ".ml", generated.long_program),
        ("Loglan'82", ".log", generated.long_loglan82_program),
    ):
        heading(f"{language}, {LINES:,} lines: wall time over the baseline's", "ours", "baseline")
        ours, theirs = (_edit_commands(bench, each, suffix, program) for each in (CHECKOUT, baseline))
        for name in ours:
            bench.compare(name, ours[name], theirs[name], wall=True)


def _edit_commands(
    bench: Bench, checkout: Path, suffix: str, program: Callable[[int], str]
) -> dict[str, Command]:
    """In the order to run them: the edits find the cache as the first run leaves it."""
    empty_cache = cache_emptier(bench, checkout, written(bench, f"empty{suffix}", program(0)))
    text, amounts = program(LINES), itertools.count(1)
    source = written(bench, f"long{suffix}", text)

    def edit() -> None:
        source.write_text(generated.edited(text, next(amounts)))

    return {
        "check": Command([*LOGLAN, "check", source], prepare=empty_cache, checkout=checkout),
        "first run": Command([*LOGLAN, "run", source], prepare=empty_cache, checkout=checkout),
        "after an edit": Command([*LOGLAN, "run", source], prepare=edit, checkout=checkout),
    }


def older(bench: Bench, baseline: Path) -> None:
    paths = chosen(bench, "mini/*.ml") + chosen(bench, "loglan82/*.log")
    _native(bench, baseline, paths)
    _machine(bench, baseline, paths)
    heading("A cached `loglan run` over the baseline's", "ours", "baseline")
    ours, theirs = (Command([*LOGLAN, "run", PI1], checkout=each) for each in (CHECKOUT, baseline))
    for command in ours, theirs:
        bench.run(command)
    bench.compare("pi1", ours, theirs, PI1_OUTPUT)


def _native(bench: Bench, baseline: Path, paths: list[Path]) -> None:
    heading("Native code over the baseline's", "ours", "baseline")
    ratios = {}
    for path in paths:
        source = scaled(bench, path) if path.suffix == ".log" else path
        ours, theirs = (built(bench, source, input_of(path), each) for each in (CHECKOUT, baseline))
        ratios[path.name] = bench.compare(path.name, ours, theirs, beside(source, ".out"))
    summarize(ratios)


def _machine(bench: Bench, baseline: Path, paths: list[Path]) -> None:
    heading("The machine over the baseline's", "ours", "baseline")
    ratios = {}
    for path in paths:
        input = MACHINE_INPUTS[path.stem] if path.suffix == ".ml" else b""
        ours, theirs = (
            Command([*LOGLAN, "run", path, "--engine", "machine"], input, checkout=each)
            for each in (CHECKOUT, baseline)
        )
        ratios[path.name] = bench.compare(path.name, ours, theirs)
    summarize(ratios)
