"""Where a routine has to be cut into pieces: at the calls that it waits for, and all that is around those.

A routine of one piece cannot recur or switch, so it is called directly and cuts nothing.
"""

from miniloglan.ir import code
from miniloglan.ir.code import Statement
from miniloglan.ir.liveness import Liveness
from miniloglan.ir.traversal import branches

# Python allows 20 loops and 100 blocks inside one another.
DEEPEST = 16
# How many direct calls may be under way at once.
_TALLEST = 50


class Cuts:
    """`heights` has the routines of one piece, each with the depth of direct calls below it."""

    def __init__(self, routine: code.Routine, heights: dict[int, int]) -> None:
        self.heights = heights
        self.statements: dict[Statement, None] = {}
        self.calls_directly, self._height = False, 0
        self._far: set[code.Label] = set()
        # The statements at whose start a piece may begin.
        self._starts: list[Statement] = []
        self._find(routine.body, None, 1)
        self.liveness = Liveness(routine.body if self.statements else [])
        self.kept = list(
            dict.fromkeys(self.liveness.across(*self.statements) + self.liveness.before(*self._starts))
        )
        if not self.statements:
            heights[routine.number] = self._height + 1

    def _find(self, statements: list[Statement], innermost: code.Label | None, level: int) -> int:
        """Notes what cannot be one Python statement, and gives the depth of nesting of the rest."""
        deepest = 0
        for statement in statements:
            if isinstance(statement, code.Leave) and statement.label is not innermost:
                self._far.add(statement.label)
            label = statement.label if isinstance(statement, code.Block) else None
            inside = branches(statement)
            depth = 1 + max([self._find(each, label or innermost, level + 1) for each in inside], default=0)
            holds_a_cut = any(each in self.statements for branch in inside for each in branch)
            if self._waits(statement) or label in self._far or depth > DEEPEST or holds_a_cut:
                self.statements[statement] = None
                if level >= DEEPEST - 1 or (isinstance(statement, code.Block) and statement.repeats):
                    self._starts += [branch[0] for branch in inside if branch]
            else:
                deepest = max(deepest, depth)
        return deepest

    def _waits(self, statement: Statement) -> bool:
        if not isinstance(statement, code.Call):
            return isinstance(statement, code.Suspend | code.Transfer)
        height = max(self.heights.get(number, _TALLEST) for number in statement.candidates)
        if height < _TALLEST:
            self.calls_directly, self._height = True, max(self._height, height)
        return height >= _TALLEST
