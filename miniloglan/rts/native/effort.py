"""How hard the C compiler is to work on each routine, by an estimate of how many statements the routine runs.

The estimate comes from its own loops, and from the loops and recursions that it is called in.
"""

import math
from collections import defaultdict
from enum import IntEnum

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.code import Code, Statement
from miniloglan.ir.loops import counting
from miniloglan.ir.traversal import branches

# The rounds of a loop that counts to an unknown end, and of any other; the depth of a recursion.
_COUNTED, _UNCOUNTED, _DEPTH = 1000, 30, 30
# The share of its runs in which a branch is taken, and in which a check fails.
_TAKEN, _FAILING = 0.3, 1e-6
# So many statements are over at once, however they are compiled.
_TRIFLE = 10_000
# The lines of C that get the most effort: all of a program up to the first length, and of a long one the
# second.
# Some 4,000 take a second.
_WHOLE_BUDGET, _LEAST_BUDGET = 12_000, 3000


class Effort(IntEnum):
    NONE, SOME, MOST = range(3)


FLAGS = {
    Effort.NONE: ("-O0",),
    Effort.SOME: ("-O1", "-fno-inline", "-fstrict-aliasing"),
    # The checks make a recursive function look larger to gcc than it is, so it gets more room to be inlined.
    # Cells that are stored one by one and then loaded as a vector would stall the processor.
    Effort.MOST: (
        "-O3",
        "--param=max-inline-insns-recursive=1200",
        "-fno-tree-slp-vectorize",
        "-falign-loops=32",
    ),
}


class _Work:
    """Of one call of a routine: how many statements it runs, and how often it calls each routine."""

    def __init__(self, routine: code.Routine) -> None:
        self.statements, self.is_open_ended = 0.0, False
        self.calls: dict[int, float] = defaultdict(float)
        self._add(routine.body, 1.0)

    def _add(self, statements: list[Statement], times: float) -> None:
        self.statements += times * len(statements)
        for index, each in enumerate(statements):
            if type(each) is code.Call:
                for number in each.candidates:
                    self.calls[number] += times
            elif type(each) is code.Block:
                self._add(each.body, min(times * self._rounds(each, statements[index - 1]), 1e30))
            elif type(each) is not code.Assign:
                is_rare = type(each) is not code.If or each.check
                for branch, share in zip(
                    branches(each), (_FAILING if is_rare else _TAKEN, _TAKEN), strict=False
                ):
                    self._add(branch, times * share)

    def _rounds(self, block: code.Block, before: Statement) -> float:
        if not block.repeats:
            return 1
        if (loop := counting(block)) and (rounds := loop.known_rounds(before)) is not None:
            return rounds
        self.is_open_ended = True
        return _COUNTED if loop else _UNCOUNTED


def efforts(program: Code, lines: dict[int, int]) -> dict[int, Effort]:
    """`lines` has the length of each routine's C. The budget goes to whole orders of magnitude."""
    work = {number: _Work(routine) for number, routine in program.routines.items()}
    edges = {number: each.calls for number, each in work.items()}
    called: dict[int, float] = defaultdict(float, {program.main.number: 1})
    open_ended: set[int] = set()
    for members in graph.groups(edges):
        times = min(sum(called[number] for number in members), 1e30)
        inside = set(members)
        if ways := [
            count for number in members for callee, count in work[number].calls.items() if callee in inside
        ]:
            times *= _DEPTH**3 if sum(ways) > _TAKEN * len(ways) else _DEPTH  # whether it branches
            open_ended.update(members)
        for number in members:
            called[number] = times
            if work[number].is_open_ended or number in open_ended:
                open_ended.update([number, *work[number].calls])
            for callee, count in work[number].calls.items():
                called[callee] += 0 if callee in inside else times * count
    totals = {number: called[number] * each.statements for number, each in work.items()}
    orders = {
        n: int(math.log10(total + 1)) for n, total in totals.items() if total > _TRIFLE or n in open_ended
    }
    chosen, spent = dict.fromkeys(work, Effort.NONE), 0
    budget = max(_LEAST_BUDGET, 2 * _WHOLE_BUDGET - sum(lines.values()))
    for order in sorted(set(orders.values()), reverse=True):
        members = [number for number in orders if orders[number] == order]
        spent += sum(lines[number] for number in members)
        chosen |= dict.fromkeys(members, Effort.MOST if spent <= budget else Effort.SOME)
    return chosen
