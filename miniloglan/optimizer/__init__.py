"""From lowered code to better lowered code. A pass is a function from code to code, in a file of its own."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from attrs import frozen

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.host import collector_paused, deep_recursion
from miniloglan.ir.checker import check
from miniloglan.ir.code import Code
from miniloglan.optimizer import (
    chains,
    dlsp,
    folding,
    immortals,
    lifting,
    locals,
    parts,
    records,
    stack_tests,
    turns,
)


@frozen
class Pass:
    """One that `hides` what a record holds or a run does is left out of code that is to be observed.

    One that `empties` records is left out of code that keeps them, too.
    """

    name: str
    run: Callable[[Code], Code]
    hides: bool = False
    empties: bool = False


# In order. The engines require none of them.
PASSES = (
    Pass("stack-tests", stack_tests.drop_needless),
    Pass("chains", chains.drop_needless),
    Pass("immortals", immortals.compare_addresses),
    Pass("dlsp", dlsp.unroll),
    Pass("parts", parts.cut_long_routines, hides=True),
    Pass("locals", locals.free_from_records, hides=True, empties=True),
    Pass("folding", folding.fold),
    Pass("turns", turns.thin_out, hides=True),
    Pass("lifting", lifting.lift_checks, hides=True),
    Pass("records", records.drop_unused, hides=True, empties=True),
)

_skipped: ContextVar[str | None] = ContextVar("skipped", default=None)
_checks: ContextVar[bool] = ContextVar("checks", default=False)


@contextmanager
def testing(skip: str | None = None, checks: bool = True) -> Iterator[None]:
    """For tests and `fuzz`: the checker runs after each pass, and `skip` stands for $LOGLAN_SKIP."""
    tokens = _skipped.set(skip), _checks.set(checks)
    try:
        yield
    finally:
        _skipped.reset(tokens[0])
        _checks.reset(tokens[1])


@collector_paused()
@deep_recursion()
def optimize(program: Code, passed: Callable[[str, Code], None] = lambda name, program: None) -> Code:
    """`passed` is shown the code that comes from the lowering, and from each pass. Raises UsageError."""
    _show("lowering", program, None, passed)
    for stage in _chosen():
        if not ((stage.hides and program.mode.observed) or (stage.empties and program.mode.keeps_records)):
            before, program = program, stage.run(program)
            _show(stage.name, program, before, passed)
    return program


def _show(stage: str, program: Code, before: Code | None, passed: Callable[[str, Code], None]) -> None:
    passed(stage, program)
    if _checks.get():
        check(program, stage, before)


def _chosen() -> list[Pass]:
    names = [each.name for each in PASSES]
    skip = os.environ.get("LOGLAN_SKIP", "") if (wish := _skipped.get()) is None else wish
    skipped = set(skip.lower().replace(",", " ").split())
    if unknown := skipped - {"all", *names}:
        raise UsageError(
            f"$LOGLAN_SKIP names `{min(unknown)}`, which is no pass: take all, or any of {', '.join(names)}"
        )
    return [each for each in PASSES if skipped.isdisjoint(("all", each.name))]
