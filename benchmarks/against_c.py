"""The parts that set native code beside the same algorithm in C."""

from pathlib import Path

from benchmarks.programs import beside, built, c_twin, chosen, input_of, scaled
from benchmarks.timing import Bench, heading, summarize


def mini(bench: Bench) -> None:
    _compare(bench, "mini", "Mini-LOGLAN", chosen(bench, "mini/*.ml"))


def loglan82(bench: Bench) -> None:
    paths = chosen(bench, "loglan82/*.log")
    for path in paths:
        scaled(bench, path.with_suffix(".c"))
    _compare(bench, "loglan82", "Loglan'82", [scaled(bench, path) for path in paths])


def everyday(bench: Bench) -> None:
    _compare(bench, "everyday", "Everyday programs", chosen(bench, "everyday/*.log"))


def overall(bench: Bench) -> None:
    if bench.over_c:
        print(f"\nAll {len(bench.over_c)} benchmarks: native over the better C twin")
        summarize(bench.over_c)


def _compare(bench: Bench, part: str, title: str, paths: list[Path]) -> None:
    heading(f"{title}: native over the better C twin", "native", "C")
    ratios = {}
    for path in paths:
        ours, twin = built(bench, path, input_of(path)), c_twin(bench, path.with_suffix(".c"), input_of(path))
        ratios[f"{part}/{path.stem}"] = bench.compare(path.stem, ours, twin, beside(path, ".out"))
    summarize(ratios)
    bench.over_c.update(ratios)
