"""Finds the programs to measure, and makes commands of them."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from benchmarks.timing import CHECKOUT, LOGLAN, Bench, Command

HERE = CHECKOUT / "benchmarks"
PI1 = CHECKOUT / "samples" / "pi1.ml"
PI1_OUTPUT = b"2.0\n2.0\n3.0\n"

# The programs of loglan82/ are sized for interpreters. This change to one and its C twin gives about a
# second.
SCALED = {
    "algebra": ("rounds = 1500", "rounds = 100000"),
    "fib": ("fib(31)", "fib(43)"),
    "ledger": ("days = 40", "days = 4000"),
    "matmul": ("n = 190", "n = 900"),
    "pingpong": ("5000000", "100000000"),
    "prefix": ("2000000", "60000000"),
    "sieve": ("rounds = 3", "rounds = 200"),
    "trees": (" 50", " 1500"),
}


def chosen(bench: Bench, pattern: str) -> list[Path]:
    """The files that match, less those that `--only` leaves out."""
    return [path for path in sorted(HERE.glob(pattern)) if bench.only in (None, path.stem)]


def beside(path: Path, suffix: str) -> bytes | None:
    return path.with_suffix(suffix).read_bytes() if path.with_suffix(suffix).exists() else None


def input_of(path: Path) -> bytes:
    return beside(path, ".in") or b""


def written(bench: Bench, name: str, text: str) -> Path:
    (path := bench.folder / name).write_text(text)
    return path


def scaled(bench: Bench, path: Path) -> Path:
    """A copy of a program of loglan82/, or of its C twin, at the size for native code."""
    return written(bench, path.name, path.read_text().replace(*SCALED[path.stem]))


def built(bench: Bench, source: Path, input: bytes = b"", checkout: Path = CHECKOUT) -> Command:
    """Runs what `loglan build` of that checkout makes."""
    executable = _executable(bench, source, "ours" if checkout == CHECKOUT else "baseline")
    bench.run(Command([*LOGLAN, "build", source, "-o", executable], checkout=checkout))
    return Command([executable], input)


def c_twin(bench: Bench, source: Path, input: bytes = b"") -> Command:
    """Runs the better of `-O2` and `-O3`. As in LOGLAN, reals are rounded after each operation."""
    compiler, twins = os.environ.get("CC", "gcc"), []
    for level in "O2", "O3":
        executable = _executable(bench, source, level)
        bench.run(Command([compiler, f"-{level}", "-ffp-contract=off", source, "-o", executable, "-lm"]))
        twins.append(Command([executable], input))
    return bench.fastest(twins)


def _executable(bench: Bench, source: Path, variant: str) -> Path:
    return bench.folder / f"{source.name.replace('.', '_')}_{variant}"


def cache_emptier(bench: Bench, checkout: Path, empty_program: Path) -> Callable[[], None]:
    """Gives a function that leaves in the cache only what an empty program needs: the run-time library."""
    cache = bench.cache(checkout)
    saved = cache.with_suffix(".saved")
    shutil.rmtree(cache, ignore_errors=True)
    bench.run(Command([*LOGLAN, "run", empty_program], checkout=checkout))
    _replace(saved, cache)
    return lambda: _replace(cache, saved)


def _replace(folder: Path, model: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(model, folder)
