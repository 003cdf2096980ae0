"""Turns lowered code into Python functions, once.

A routine is cut into *pieces* at the calls that it has to wait for. A piece takes its record `R`, runs as far
as it can with Python's own loops, and returns the record that is to run next.
Results come back in the globals `v0`, `v1` ...

A routine of one piece cannot recur or switch, so it is called directly and cuts nothing.
"""

from attrs import define

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.code import Statement
from miniloglan.ir.layout import TOP
from miniloglan.rts.machine.assembly import Assembly

# Python allows 20 loops and 100 blocks inside one another.
_DEEPEST = 16
# How many direct calls may be under way at once.
_TALLEST = 50
# An end this short is copied to each place that leads to it.
_SHORT_END = 5


def translate(program: code.Code, observed: bool) -> str:
    heights: dict[int, int] = {}
    calls = {number: code.callees(routine.body) for number, routine in program.routines.items()}
    texts = [
        Pieces(program.routines[number], observed, heights).source() for number in graph.post_order(calls)
    ]
    entries = ", ".join(f"{number}: enter{number}" for number in program.routines)
    return "\n".join([*texts, f"ENTRIES = {{{entries}}}\n"])


@define(eq=False)
class Rest:
    """What is left to do: `statements` from `index` on, and `then` more. A loop's head is its own `then`."""

    statements: list[Statement]
    index: int = 0
    then: "Rest | None" = None
    piece: str = ""


class Pieces(Assembly):
    """`heights` has the routines of one piece, each with the depth of direct calls below it."""

    def __init__(self, routine: code.Routine, observed: bool, heights: dict[int, int]) -> None:
        super().__init__(routine, observed)
        self.heights = heights
        self.height = 0
        [self.lines] = self.pieces.values()
        self.pending: list[tuple[Rest, code.Call | None]] = []
        self.exits: dict[code.Label, Rest] = {}
        self.far: set[code.Label] = set()
        self.cut: set[Statement] = set()
        self.head: Rest | None = None
        self.resumptions: set[Rest] = set()
        self.resumes = False

    def source(self) -> str:
        self._find_cuts(self.routine.body, None)
        self._go_on(Rest(self.routine.body), 1)
        for rest, call in self.pending:
            self.lines = self.pieces[rest.piece] = []
            self.head = rest if rest.then is rest else None
            self.resumes = rest in self.resumptions
            if call:
                self._take_results(call, 1)
            if self.head:
                self._line(1, "while True:")
            self._go_on(rest, 2 if self.head else 1)
        if len(self.pieces) == 1:
            self.heights[self.routine.number] = self.height + 1
        return self.assembled()

    def _find_cuts(self, statements: list[Statement], innermost: code.Label | None) -> int:
        """Notes what cannot be one Python statement, and gives the depth of nesting of the rest."""
        deepest = 0
        for statement in statements:
            if isinstance(statement, code.Leave) and statement.label is not innermost:
                self.far.add(statement.label)
            label = statement.label if isinstance(statement, code.Block) else None
            inside = code.branches(statement)
            depth = 1 + max([self._find_cuts(each, label or innermost) for each in inside], default=0)
            if (
                self._waits(statement)
                or label in self.far
                or depth > _DEEPEST
                or any(each in self.cut for branch in inside for each in branch)
            ):
                self.cut.add(statement)
            else:
                deepest = max(deepest, depth)
        return deepest

    def _waits(self, statement: Statement) -> bool:
        if isinstance(statement, code.Call):
            return any(self.heights.get(number, _TALLEST) >= _TALLEST for number in statement.candidates)
        return isinstance(statement, code.Suspend | code.Transfer)

    # Across cuts

    def _go_on(self, rest: Rest, depth: int) -> None:
        """Writes up to the end of the piece on every way."""
        statements, index, then = rest.statements, rest.index, rest.then
        while index < len(statements):
            statement, index = statements[index], index + 1
            if statement not in self.cut:
                self._whole(statement, depth, False)
                if not code.falls_through([statement]):
                    return
            elif isinstance(statement, code.Block):
                after = self.exits[statement.label] = Rest(statements, index, then)
                if statement.repeats:
                    head = Rest(statement.body)
                    head.then = head
                    self._jump(head, depth)
                    return
                statements, index, then = statement.body, 0, after
            elif isinstance(statement, code.If | code.Do | code.Open):
                taken, *other = code.branches(statement)
                after = Rest(statements, index, then)
                self._line(depth, f"if {self._condition(statement, depth)}:")
                (self._go_on if depth < _DEEPEST else self._jump)(Rest(taken, 0, after), depth + 1)
                if any(other) or code.falls_through(taken):
                    statements, index, then = other[0] if other else [], 0, after
            elif isinstance(statement, code.Call) and len(self.pieces) == 1 and not self._is_own(statement):
                # Or else each call of a recursion would be made from inside the last.
                self._line(depth, f"R[0] = {self._piece(Rest(statements, index - 1, then))}; return R")
                return
            else:
                self._wait(statement, Rest(statements, index, then), depth)
                return
        assert then
        self._jump(then, depth)

    def _jump(self, rest: Rest, depth: int, in_loop: bool = False) -> None:
        while rest.then and rest.then is not rest and self._is_spent(rest):
            rest = rest.then
        end = rest.statements[rest.index : rest.index + _SHORT_END]
        if rest is self.head and not in_loop:
            self._line(depth, "continue")
        elif end and isinstance(end[-1], code.Finish) and all(map(self._is_plain, end)):
            self._sequence(end, depth, in_loop)
        elif self.resumes:  # only the machine's loop calls such a piece, so this goes one deeper at most
            self._line(depth, f"return {self._piece(rest)}(R)")
        else:
            self._line(depth, f"R[0] = {self._piece(rest)}; return R")

    def _is_spent(self, rest: Rest) -> bool:
        return all(
            isinstance(rest.statements[at], code.Mark) for at in range(rest.index, len(rest.statements))
        )

    def _is_plain(self, statement: Statement) -> bool:
        return isinstance(statement, code.Assign | code.Mark | code.Finish)

    def _is_own(self, call: code.Call) -> bool:
        """A first piece calls its own routine by starting again."""
        return call.candidates == (self.routine.number,)

    def _piece(self, rest: Rest, call: code.Call | None = None) -> str:
        if not rest.piece:
            rest.piece = f"piece{self.routine.number}_{len(self.pending)}"
            self.pending.append((rest, call))
        return rest.piece

    def _wait(self, statement: Statement, after: Rest, depth: int) -> None:
        call = statement if isinstance(statement, code.Call) else None
        self.resumptions.add(after)
        self._line(depth, f"R[0] = {self._piece(after, call)}")
        if call:
            self.sites[after.piece] = call.site
            if len(self.pieces) > 1:
                self._line(depth, f"return {self._entry(call)}")
            else:
                self.enters_again = True
                self._line(depth, f"{self.heading} = {self._arguments(call)}; continue")
        elif isinstance(statement, code.Transfer):
            self._line(depth, f"{self.text(statement.source)}[{TOP.address}] = R")
            top = f"{self.text(statement.target)}[{TOP.address}]"
            self._line(depth, f"return watch.resume({top})" if self.observed else f"return {top}")
        else:
            assert isinstance(statement, code.Suspend)
            self._go_back(statement.results, depth, f"R[1] = None; R[4] = 0; R[{TOP.address}] = R")

    # Within a piece

    def _sequence(self, statements: list[Statement], depth: int, in_loop: bool) -> None:
        before = len(self.lines)
        for statement in statements:
            self._whole(statement, depth, in_loop)
        if len(self.lines) == before:
            self._line(depth, "pass")

    def _whole(self, statement: Statement, depth: int, in_loop: bool) -> None:
        match statement:
            case code.Assign(target, value):
                self._line(depth, f"{self.text(target)} = {self.text(value)}")
            case code.If() | code.Do() | code.Open():
                condition = self._condition(statement, depth)
                taken, *other = code.branches(statement)
                if taken or any(other):
                    self._line(depth, f"if {condition}:")
                    self._sequence(taken, depth + 1, in_loop)
                if any(other):
                    self._line(depth, "else:")
                    self._sequence(other[0], depth + 1, in_loop)
            case code.Block(_, body, repeats):
                self._line(depth, "while True:")
                self._sequence(body, depth + 1, True)
                if not repeats:
                    self._line(depth + 1, "break")
            case code.Leave(label) if label in self.exits:
                self._jump(self.exits[label], depth, in_loop)
            case code.Leave():
                self._line(depth, "break")
            case code.Call():
                self.height = max(self.height, *[self.heights[number] for number in statement.candidates])
                self.needs_record |= len(self.pieces) == 1
                self._line(depth, f"R[0] = {statement.site}; {self._entry(statement)}")
                self._take_results(statement, depth)
            case code.Finish(results, fate):
                ending = {"stays": "R[1] = None", "dies": "R[1] = None; R[2] = 0; del R[4:]", None: ""}
                self._go_back(results, depth, ending[fate])

    def _condition(self, statement: code.If | code.Do | code.Open, depth: int) -> str:
        """Writes what comes before the statement's first branch, and gives the condition for taking it."""
        if isinstance(statement, code.If):
            return self.text(statement.condition)
        if isinstance(statement, code.Do):
            arguments = list(map(self.text, statement.arguments))
            target = self.text(statement.target) if statement.target else ""
            self._line(depth, statement.primitive.python.format(*arguments, t=target))
            return statement.primitive.python_fails.format(*arguments, t=target)
        cells = self.routine.layout.all_cells if self.routine.layout else []
        values = [self.text(statement.values.get(cell, code.empty(cell.kind))) for cell in cells]
        record = (
            f"[{', '.join(['None', 'C', str(self.routine.number), 'L', 'C[4] + <bytes>', *values])}<cells>]"
        )
        if self.is_main:
            self._line(depth, f"R = MAIN; R += {record}")
        else:
            self._line(depth, f"R = Watched({record})" if self.observed else f"R = {record}")
        if self.observed:
            self._line(depth, "watch.enter(R)")
        if self.routine.on_heap:
            self._line(depth, "state.room -= <bytes>")
        return "state.room < 0 and state.heap_is_full(<bytes>)"

    def _entry(self, call: code.Call) -> str:
        entry = (
            f"enter{call.candidates[0]}"
            if len(call.candidates) == 1
            else f"ENTRIES[{self.text(call.callee)}]"
        )
        return f"{entry}({self._arguments(call)})"

    def _arguments(self, call: code.Call) -> str:
        return ", ".join(["R", *map(self.text, (call.link, *call.arguments))])

    def _take_results(self, call: code.Call, depth: int) -> None:
        for index, result in enumerate(call.results):
            self._line(depth, f"{self.text(result)} = v{index}")

    def _go_back(self, results: tuple[code.Expression, ...], depth: int, ending: str) -> None:
        for index, result in enumerate(results):
            self._line(depth, f"v{index} = {self.text(result)}")
        if self.observed:
            self._line(depth, "watch.leave(R)")
        self._line(depth, f"C = R[1]; {ending}; return C" if ending else "return R[1]")

    def _line(self, depth: int, text: str) -> None:
        self.lines.append(" " * depth + text)
