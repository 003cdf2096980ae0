"""What is measured."""

import itertools
import os
import sys
from pathlib import Path

from benchmarks import generated
from benchmarks.timing import LOGLAN, Bench, Command, heading, row, summarize

HERE = Path(__file__).parent
PI1 = HERE.parent / "samples" / "pi1.ml"

# The Loglan'82 programs are sized for interpreters. This change to one and its C twin gives about a second.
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


def _programs(bench: Bench, pattern: str) -> list[Path]:
    return [path for path in sorted(HERE.glob(pattern)) if bench.only in (None, path.stem)]


def _beside(path: Path, suffix: str) -> bytes | None:
    return path.with_suffix(suffix).read_bytes() if path.with_suffix(suffix).exists() else None


def _written(bench: Bench, name: str, text: str) -> Path:
    (path := bench.folder / name).write_text(text)
    return path


def _built(bench: Bench, source: Path) -> list[Path]:
    executable = bench.folder / source.name.replace(".", "_")
    compiler = [os.environ.get("CC", "gcc"), "-O2"] if source.suffix == ".c" else [*LOGLAN, "build"]
    bench.run(Command([*compiler, source, "-o", executable]))
    return [executable]


def mini(bench: Bench) -> None:
    heading("Mini-LOGLAN: native over the C twin", "native", "C")
    ratios = []
    for path in _programs(bench, "mini/*.ml"):
        ours, twin = (
            Command(_built(bench, each), _beside(path, ".in") or b"")
            for each in (path, path.with_suffix(".c"))
        )
        ratios.append(bench.compare(path.stem, ours, twin, _beside(path, ".out")))
    summarize(ratios)


def loglan82(bench: Bench) -> None:
    heading("Loglan'82: native over the C twin", "native", "C")
    ratios = []
    for path in _programs(bench, "loglan82/*.log"):
        sources = [
            _written(bench, each.name, each.read_text().replace(*SCALED[path.stem]))
            for each in (path, path.with_suffix(".c"))
        ]
        ours, twin = (Command(_built(bench, source)) for source in sources)
        ratios.append(bench.compare(path.stem, ours, twin))
    summarize(ratios)


def machine(bench: Bench) -> None:
    heading("Loglan'82: the machine over the Python twin", "machine", "Python")
    ratios = []
    for path in _programs(bench, "loglan82/*.log"):
        ours, twin = (
            Command([*LOGLAN, "run", path, "--engine", "machine"]),
            Command([sys.executable, path.with_suffix(".py")]),
        )
        ratios.append(bench.compare(path.stem, ours, twin, _beside(path, ".out")))
    summarize(ratios)


def peer(bench: Bench, command: list[str]) -> None:
    heading("Loglan'82: the peer over a cached `loglan run`", "peer", "loglan")
    ratios = []
    for path in _programs(bench, "loglan82/*.log"):
        copy = _written(bench, path.name, path.read_text())  # a peer may write beside it
        bench.run(ours := Command([*LOGLAN, "run", copy]))
        ratios.append(bench.compare(path.stem, Command([*command, copy]), ours, _beside(path, ".out")))
    summarize(ratios)


def prefix_distance(bench: Bench) -> None:
    heading("Reading through a prefix 8 levels away, over one on the same level", "far", "near")
    far, near = (
        Command(
            _built(
                bench, _written(bench, f"away{distance}.ml", generated.reading_through_a_prefix(distance))
            ),
            b"20000000",
        )
        for distance in (8, 0)
    )
    bench.compare("native", far, near)


def _always_new(bench: Bench, command: str, name: str, text: str) -> Command:
    """Each run gets a program that differs in its C too, by one more line break at the start."""
    breaks = itertools.count()
    return Command(
        [*LOGLAN, command, bench.folder / name],
        prepare=lambda: _written(bench, name, "\n" * next(breaks) + text),
    )


def start(bench: Bench) -> None:
    heading("`loglan run` of pi1 over `python -c pass`", "loglan", "Python")
    idle, cached, output = (
        Command([sys.executable, "-c", "pass"]),
        Command([*LOGLAN, "run", PI1]),
        b"2.0\n2.0\n3.0\n",
    )
    bench.run(cached)
    bench.compare("cached", cached, idle, output, alike=False)
    bench.compare("new", _always_new(bench, "run", "pi1.ml", PI1.read_text()), idle, output, alike=False)


def size(bench: Bench) -> None:
    heading("10,000 lines over 1,000 lines", "long", "short")
    bench.run(Command([*LOGLAN, "run", PI1]))
    for title, command in ("check", "check"), ("first run", "run"):
        long, short = (
            _always_new(bench, command, f"lines{n}.ml", generated.long_program(n)) for n in (10_000, 1_000)
        )
        expected = (
            bench.run(Command([*long.words, "--engine", "machine"], prepare=long.prepare)).output
            if command == "run"
            else b""
        )
        bench.compare(title, long, short, expected, alike=False)


def linkages(bench: Bench) -> None:
    """`--stats` makes the machine load its whole display under `dlsp` too."""
    for name, input in ("prefixes", b"50000"), ("formals", b"40"):
        commands = {
            linkage: Command(
                [*LOGLAN, "run", HERE / "mini" / f"{name}.ml", "--stats", "--linkage", linkage], input
            )
            for linkage in ("dlsp", "reload", "long")
        }
        heading(f"{name}.ml on the machine: each linkage over dlsp", "linkage", "dlsp")
        for linkage in "reload", "long":
            bench.compare(linkage, commands[linkage], commands["dlsp"])
        row("", "cells", "display loads", "DLSP steps")
        for linkage, command in commands.items():
            totals = dict(line.split(": ") for line in bench.run(command).errors.decode().splitlines())
            row(linkage, totals["cells"], totals["display loads"], totals["DLSP steps"])
