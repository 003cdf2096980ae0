"""The parts that measure the machine, prefixes, start-up, size and the linkages."""

import sys
from collections.abc import Callable

from benchmarks import generated
from benchmarks.programs import HERE, PI1, PI1_OUTPUT, beside, built, cache_emptier, chosen, written
from benchmarks.timing import CHECKOUT, LOGLAN, Bench, Command, heading, row, summarize


def machine(bench: Bench) -> None:
    heading("Loglan'82: the machine over the Python twin", "machine", "Python")
    ratios = {}
    for path in chosen(bench, "loglan82/*.log"):
        ours, twin = (
            Command([*LOGLAN, "run", path, "--engine", "machine"]),
            Command([sys.executable, path.with_suffix(".py")]),
        )
        ratios[path.stem] = bench.compare(path.stem, ours, twin, beside(path, ".out"))
    summarize(ratios)


def peer(bench: Bench, command: list[str]) -> None:
    heading("Loglan'82: the peer over a cached `loglan run`", "peer", "loglan")
    ratios = {}
    for path in chosen(bench, "loglan82/*.log"):
        copy = written(bench, path.name, path.read_text())  # a peer may write beside it
        bench.run(ours := Command([*LOGLAN, "run", copy]))
        ratios[path.stem] = bench.compare(path.stem, Command([*command, copy]), ours, beside(path, ".out"))
    summarize(ratios)


def prefix_distance(bench: Bench) -> None:
    heading("Reading through a prefix 8 levels away, over one on the same level", "far", "near")
    far, near = (
        built(bench, written(bench, f"away{n}.ml", generated.reading_through_a_prefix(n)), b"20000000")
        for n in (8, 0)
    )
    bench.compare("native", far, near)


def _emptier(bench: Bench) -> Callable[[], None]:
    return cache_emptier(bench, CHECKOUT, written(bench, "empty.ml", generated.long_program(0)))


def start(bench: Bench) -> None:
    heading("`loglan run` of pi1 over `python -c pass`", "loglan", "Python")
    idle, cached = Command([sys.executable, "-c", "pass"]), Command([*LOGLAN, "run", PI1])
    bench.run(cached)
    bench.compare("cached", cached, idle, PI1_OUTPUT, alike=False)
    bench.compare("new", Command(cached.words, prepare=_emptier(bench)), idle, PI1_OUTPUT, alike=False)


def size(bench: Bench) -> None:
    heading("10,000 lines over 1,000 lines", "long", "short")
    empty_cache = _emptier(bench)
    sources = [written(bench, f"lines{n}.ml", generated.long_program(n)) for n in (10_000, 1_000)]
    for title, command in ("check", "check"), ("first run", "run"):
        long, short = (Command([*LOGLAN, command, each], prepare=empty_cache) for each in sources)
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
