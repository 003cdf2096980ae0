"""Cuts a long text into parts, each to be a routine of its own.

A C compiler's time and memory grow with the square of a function's length. A part runs on the object of its
text, so the variables of a long text all have cells; and control can leave a part only at its end.
"""

from collections.abc import Iterator, Sequence

from miniloglan.syntax import tree

# In nodes of the syntax tree, of which a line has about ten.
LONG_TEXT, _LONGEST_PART, _SHORTEST_PART = 2000, 400, 20
# These need the activation of the whole routine.
_ROOTED = ("inner", "return", "wind", "terminate", "attach", "detach")


class Cutter:
    def __init__(self) -> None:
        self._measures: dict[tree.Node, tuple[int, float]] = {}

    def runs(self, statements: Sequence[tree.Statement]) -> Iterator[tuple[list[tree.Statement], bool]]:
        """The statements in runs, each with whether it is a part."""
        run: list[tree.Statement] = []
        length = 0
        for statement in statements:
            size, loops_left = self._measure(statement)
            stays = loops_left > 0 or size > _LONGEST_PART
            if stays or length + size > _LONGEST_PART:
                yield run, length >= _SHORTEST_PART
                run, length = [], 0
            if stays:
                yield [statement], False
            else:
                run.append(statement)
                length += size
        yield run, length >= _SHORTEST_PART

    def _measure(self, node: tree.Node) -> tuple[int, float]:
        """Its size, and how many of the loops around it a jump inside it needs."""
        if node not in self._measures:
            inside = list(
                map(self._measure, node.arguments if isinstance(node, tree.Module) else tree.children(node))
            )
            loops = max([needed for _, needed in inside], default=0) - isinstance(node, tree.While | tree.For)
            if isinstance(node, tree.Exit):
                loops = node.count + node.repeat
            elif isinstance(node, tree.Command) and node.word in _ROOTED:
                loops = float("inf")
            self._measures[node] = 1 + sum(size for size, _ in inside), max(0, loops)
        return self._measures[node]
