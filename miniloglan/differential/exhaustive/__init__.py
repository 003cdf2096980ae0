"""Tries every small program: the nearest thing to a proof of the report's Theorem 2 that can be run."""

from collections.abc import Iterator
from functools import partial

from attrs import evolve

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.dialect import LANGUAGES
from miniloglan.base.host import deep_recursion
from miniloglan.base.options import LINKAGES
from miniloglan.differential.comparison import Trial, Way
from miniloglan.differential.exhaustive.claims import broken_claims
from miniloglan.differential.exhaustive.shapes import Shape, shapes
from miniloglan.differential.exhaustive.spelling import spelt
from miniloglan.differential.fuzzing import Finding, check_language, judged, parted
from miniloglan.differential.shrinking import shrink
from miniloglan.differential.workers import in_order, processes
from miniloglan.program import loads


def exhaust(modules: int, jobs: int | None = None, language: str = "mini") -> Iterator[Finding]:
    """A finding for each proper way to nest and prefix up to `modules` modules, the smallest first.

    Its `seed` is the program's number in that order, from 1.
    """
    if modules < 1:
        raise UsageError("a program has at least one module")
    check_language(language, LANGUAGES)
    every = (shape for size in range(1, modules + 1) for shape in shapes(size))
    return in_order(partial(_try_shape, language), enumerate(every, 1), processes(jobs))


@deep_recursion()
def _try_shape(language: str, numbered: tuple[int, Shape]) -> Finding:
    number, shape = numbered
    source = spelt(shape, language == "mini") + "\n"
    program = loads(source, f"{number}{LANGUAGES[language].suffix}")
    trial = Trial(program, clock=0)
    finding = Finding(number, source, parted(trial, ["quasi-static"]))
    if claim := next(broken_claims(program), None):
        return evolve(
            finding, disagreement=claim, shrunk=shrink(program, lambda each: any(broken_claims(each)))
        )
    return judged(finding, trial, [Way("machine", linkage) for linkage in LINKAGES])
