"""Breakpoints: the line that each comes to lie on, and whether it stops the run."""

import operator
import os
import re
from bisect import bisect_left
from collections.abc import Callable
from functools import cache

from attrs import define

from miniloglan.debugger.evaluation import Evaluator
from miniloglan.debugger.wire import Arguments, Refusal
from miniloglan.program import Program
from miniloglan.semantics import types
from miniloglan.semantics.modules import Module
from miniloglan.syntax import tree

_HIT_CONDITION = re.compile(r"\s*(==|=|>=|>|<=|<|%|)\s*([0-9]{1,18})\s*")
_HIT_TESTS: dict[str, Callable[[int, int], bool]] = {
    **dict.fromkeys(("", "=", "=="), operator.eq),
    **{">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt},
    "%": lambda hits, number: number > 0 and hits % number == 0,
}
# In the message of a breakpoint that only logs.
EMBEDDED = re.compile(r"\{([^{}]*)\}")


@define(eq=False)
class Breakpoint:
    """The user put it on line `wanted`. It lies on `line`, unless it has a `flaw`."""

    id: int
    path: str
    wanted: int
    condition: str
    hit_condition: str
    message: str
    line: int = 0
    flaw: str = ""
    hits: int = 0

    @classmethod
    def of(cls, id: int, path: str, first_line: int, given: Arguments) -> "Breakpoint":
        texts = [
            (given.optional(name, str) or "").strip() for name in ("condition", "hitCondition", "logMessage")
        ]
        return cls(id, path, given.required("line", int) + 1 - first_line, texts[0], texts[1], texts[2])

    def counts(self) -> bool:
        """It has been reached, and its condition holds. Tells whether this is one of the times to stop."""
        self.hits += 1
        wish = _HIT_CONDITION.fullmatch(self.hit_condition)
        return not wish or _HIT_TESTS[wish[1]](self.hits, int(wish[2]))


class Lines:
    """The lines on which a program's statements begin, also those that no run comes to."""

    def __init__(self, program: Program) -> None:
        self._texts: dict[str, dict[int, list[Module]]] = {}
        real_path = cache(os.path.realpath)
        for module in program.analysis.modules.values():
            pending = list(module.node.body)
            for statement in pending:
                lines = self._texts.setdefault(real_path(statement.span.source.path), {})
                lines.setdefault(statement.span.line, []).append(module)
                if not isinstance(statement, tree.Module):
                    pending += tree.statements_in(statement)

    def place(self, breakpoint: Breakpoint, evaluator: Evaluator | None) -> None:
        """Gives it its line or its flaw. Without an evaluator its condition is taken on trust."""
        texts = self._texts.get(os.path.realpath(breakpoint.path), {})
        lines = sorted(texts)
        breakpoint.line, breakpoint.flaw = 0, ""
        if (index := bisect_left(lines, breakpoint.wanted)) == len(lines):
            breakpoint.flaw = (
                "no statement follows in this file" if lines else "the program has no statement of this file"
            )
            return
        breakpoint.line = lines[index]
        if breakpoint.hit_condition and not _HIT_CONDITION.fullmatch(breakpoint.hit_condition):
            breakpoint.flaw = "a hit count is written as in `5`, `>= 5` or `% 5`"
        elif breakpoint.condition and evaluator:
            flaws = [condition_flaw(evaluator, breakpoint.condition, text) for text in texts[breakpoint.line]]
            breakpoint.flaw = flaws[0] if all(flaws) else ""


def condition_flaw(evaluator: Evaluator, condition: str, text: Module) -> str:
    try:
        type = evaluator.probe(condition, text).type
    except Refusal as refusal:
        return f"the condition is wrong: {refusal}"
    return "" if type == types.BOOLEAN else f"the condition has to be boolean, and this is {type}"
