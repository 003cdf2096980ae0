"""Turns lowered code into Python functions, once.

A routine is cut into *pieces*. A piece takes its record `R`, runs as far as it can with Python's own loops,
and returns the record that is to run next. The first piece takes the caller `C`, the static link `L` and the
parameters, and makes the record. Results come back in the globals `v0`, `v1` ...

A temporary that lives from one piece to another gets a cell, after those of the record's layers.
"""

from collections.abc import Collection

from attrs import define

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.code import Statement, Temp
from miniloglan.ir.layout import LINKAGE, TOP, Cell
from miniloglan.ir.traversal import branches, callees, falls_through, own_site, targets, waits_outside, walk
from miniloglan.rts.machine.cuts import DEEPEST, Cuts
from miniloglan.rts.machine.expressions import Expressions
from miniloglan.rts.machine.state import bytes_of

# An end this short is copied to each place that leads to it.
_SHORT_END = 5


def sites_of_lines(program: code.Code) -> dict[int, int]:
    """For each line of the translation: the site of its call or its wait for input, or else of its loop."""
    lines = enumerate(translate(program, shows_sites=True).split("\n"), 1)
    return {number: int(line.rpartition("#")[2]) for number, line in lines if "#" in line}


def _sites(statements: list[Statement], loop: int, found: dict[Statement, int]) -> dict[Statement, int]:
    for each in statements:
        found[each] = (own_site(each) if type(each) is not code.Do or waits_outside(each) else 0) or loop
        for branch in branches(each):
            _sites(branch, found[each], found)
    return found


def translate(program: code.Code, shows_sites: bool = False) -> str:
    heights: dict[int, int] = {}
    calls = {number: callees(routine.body) for number, routine in program.routines.items()}
    lines = [
        line
        for number in graph.post_order(calls)
        for line in _Pieces(program, number, heights, shows_sites).written()
    ]
    entries = ", ".join(f"{number}: enter{number}" for number in program.routines)
    return "\n".join(
        [*lines, "def enter_later(call): return call[1](*call[2])", f"ENTRIES = {{{entries}}}\n"]
    )


@define(eq=False)
class _Rest:
    """What is left to do: `statements` from `index` on, and `then` more. A loop's head is its own `then`.

    A piece that begins here may first take the results of a `call`. Only the machine's loop starts one that
    `resumes`, and until then its record waits at `site`.
    """

    statements: list[Statement]
    index: int = 0
    then: "_Rest | None" = None
    piece: str = ""
    call: code.Call | None = None
    resumes: bool = False
    site: int = code.HIDDEN


class _Pieces:
    def __init__(self, program: code.Code, number: int, heights: dict[int, int], shows_sites: bool) -> None:
        self.routine = routine = program.routines[number]
        self.is_main, self.observed = routine is program.main, program.mode.observed
        self.cuts = Cuts(routine, heights)
        layers = routine.layout.size if routine.layout else len(LINKAGE)
        self.cells = {temp: address for address, temp in enumerate(self.cuts.kept, layers)}
        self.size = bytes_of(layers + len(self.cells))
        self.names = {temp: f"p{index}" for index, temp in enumerate(routine.parameters)}
        self.heading = ", ".join(["C", "L", *self.names.values()])
        self.pending: list[_Rest] = []
        self.exits: dict[code.Label, _Rest] = {}
        self.enters_again = False
        self.sites = _sites(routine.body, code.HIDDEN, {}) if shows_sites else {}
        self._begin(_Rest(routine.body), {})

    def _begin(self, rest: _Rest, cells: dict[Temp, int]) -> None:
        self.current, self.is_first = rest, False
        following = rest.statements[rest.index : rest.index + 1]
        self.site = rest.site or (self.sites.get(following[0], 0) if following else 0)
        self.lines: list[str] = []
        self.values = Expressions(self.routine, self.observed, self.names)
        self.values.cells, self.values.size = cells, self.size
        self.text = self.values.text

    def written(self) -> list[str]:
        lines = self._first_piece()
        for rest in self.pending:
            self._begin(rest, self.cells)
            definition = self._definition(f"{rest.piece}(R)")
            if rest.call:
                self._take_results(rest.call, 1)
            if rest.then is rest:
                self._line(1, "while True:")
            self._go_on(rest, 1 + (rest.then is rest))
            lines += [*definition, *self.values.loads(), *self.lines]
            lines += [f"{rest.piece}.site = {rest.site}"] if rest.site else []
        return lines

    def _first_piece(self) -> list[str]:
        """Where it can, it makes the record only at a cut, so that a leaf of the calls has none."""
        routine, opening = self.routine, self.routine.body[0]
        assert isinstance(opening, code.Open)
        self.is_first, self.values.without_record = (
            True,
            not (routine.needs_record or self.cuts.calls_directly),
        )
        if not self.values.without_record:
            record = self._record("None", opening.values, routine.parameters)
            self._line(
                1,
                f"R = MAIN; R += {record}" if self.is_main else f"R = {'Watched' * self.observed}({record})",
            )
            assigned = {
                target for each in walk(routine.body) for target in targets(each) if type(target) is Temp
            }
            self.values.cells = {
                t: at for t, at in self.cells.items() if t in assigned or t not in routine.parameters
            }
        making, self.lines = self.lines, []
        definition = self._definition(f"enter{routine.number}({self.heading})")
        self._go_on(self.current, 1)
        lines = [*making, *self.values.loads(), *self.lines]
        lines = [" while True:", *[f" {line}" for line in lines]] if self.enters_again else lines
        return [*definition, *lines]

    def _definition(self, heading: str) -> list[str]:
        return [
            self._placed(f"def {heading}:"),
            *[f" global v{index}" for index in range(len(self.routine.results))],
        ]

    def _record(self, goes_on_at: str, values: dict[Cell, code.Expression], live: Collection[Temp]) -> str:
        layers = self.routine.layout.all_cells if self.routine.layout else []
        cells = [self.text(values.get(cell, code.empty(cell.kind))) for cell in layers]
        cells += [self.text(temp) if temp in live else "None" for temp in self.cells]
        linkage = goes_on_at, "C", str(self.routine.id or self.routine.number), "L", f"C[4] + {self.size}"
        return f"[{', '.join([*linkage, *cells])}]"

    # Across cuts

    def _go_on(self, rest: _Rest, depth: int) -> None:
        """Writes up to the end of the piece on every way."""
        statements, index, then = rest.statements, rest.index, rest.then
        while index < len(statements):
            statement, index = statements[index], index + 1
            self.site = self.sites.get(statement, 0)
            if statement not in self.cuts.statements:
                self._whole(statement, depth, False)
                if not falls_through([statement]):
                    return
            elif isinstance(statement, code.Block):
                after = self.exits[statement.label] = _Rest(statements, index, then)
                if statement.repeats:
                    head = _Rest(statement.body)
                    head.then = head
                    self._jump(head, depth)
                    return
                statements, index, then = statement.body, 0, after
            elif isinstance(statement, code.If | code.Do | code.Open):
                taken, *other = branches(statement)
                after = _Rest(statements, index, then)
                self._line(depth, f"if {self._condition(statement, depth)}:")
                (self._go_on if depth < DEEPEST else self._jump)(_Rest(taken, 0, after), depth + 1)
                if any(other) or falls_through(taken):
                    statements, index, then = other[0] if other else [], 0, after
            else:
                self._wait(statement, _Rest(statements, index, then, resumes=True), depth)
                return
        if then:
            self._jump(then, depth)

    def _jump(self, rest: _Rest, depth: int, in_loop: bool = False) -> None:
        while rest.then and rest.then is not rest and self._is_spent(rest):
            rest = rest.then
        end = rest.statements[rest.index : rest.index + _SHORT_END]
        if rest is self.current and not in_loop:
            self._line(depth, "continue")
        elif not end or (isinstance(end[-1], code.Finish) and all(map(self._is_plain, end))):
            self._sequence(end, depth, in_loop)
        elif self.current.resumes:  # so this goes one deeper at most
            self._line(depth, f"return {self._piece(rest)}(R)")
        else:
            self._cut(rest, self.cuts.liveness.before(end[0]) if self.values.without_record else [], depth)
            self._line(depth, "return R")

    def _is_spent(self, rest: _Rest) -> bool:
        return all(
            isinstance(rest.statements[at], code.Mark) for at in range(rest.index, len(rest.statements))
        )

    def _is_plain(self, statement: Statement) -> bool:
        return isinstance(statement, code.Assign | code.Mark | code.Finish)

    def _piece(self, rest: _Rest) -> str:
        if not rest.piece:
            rest.piece = f"piece{self.routine.number}_{len(self.pending)}"
            self.pending.append(rest)
        return rest.piece

    def _cut(self, rest: _Rest, live: list[Temp], depth: int) -> None:
        piece = self._piece(rest)
        self._line(
            depth, f"R = {self._record(piece, {}, live)}" if self.values.without_record else f"R[0] = {piece}"
        )

    def _wait(self, statement: Statement, after: _Rest, depth: int) -> None:
        assert isinstance(statement, code.Call | code.Transfer | code.Suspend)
        after.site = statement.site
        after.call = call = statement if isinstance(statement, code.Call) else None
        self._cut(after, self.cuts.liveness.across(statement), depth)
        if call and not self.is_first:
            self._line(depth, f"return {self._entry(call)}({self._arguments(call)})")
        elif call and call.candidates == (self.routine.number,):
            self.enters_again = True
            self._line(depth, f"{self.heading} = {self._arguments(call)}; continue")
        elif call:  # or else each call of a recursion would be made from inside the last
            self._line(depth, f"return (enter_later, {self._entry(call)}, ({self._arguments(call)}))")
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
        self.site = self.sites.get(statement, 0)
        match statement:
            case code.Assign(target, value):
                self._line(depth, f"{self.text(target)} = {self.text(value)}")
            case code.If() | code.Do() | code.Open():
                condition = self._condition(statement, depth)
                taken, *other = branches(statement)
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
                self._line(
                    depth, f"R[0] = {statement.site}; {self._entry(statement)}({self._arguments(statement)})"
                )
                self._take_results(statement, depth)
            case code.Finish(results, fate):
                ending = {"stays": "R[1] = None", "dies": "R[1] = None; R[2] = 0; del R[4:]", None: ""}
                self._go_back(results, depth, ending[fate])

    def _condition(self, statement: code.If | code.Do | code.Open, depth: int) -> str:
        """Writes what comes before the statement's first branch, and gives the condition for taking it."""
        if isinstance(statement, code.If):
            return self.text(statement.condition)
        if isinstance(statement, code.Do):
            self._line(
                depth, self.values.filled(statement.primitive.python, statement.arguments, statement.target)
            )
            return self.values.filled(statement.primitive.python_fails, statement.arguments, statement.target)
        if self.observed:
            self._line(depth, "watch.enter(R)")
        if self.routine.on_heap:
            self._line(depth, f"state.room -= {self.size}")
        return f"state.room < 0 and state.heap_is_full({self.size})"

    def _entry(self, call: code.Call) -> str:
        return (
            f"enter{call.candidates[0]}"
            if len(call.candidates) == 1
            else f"ENTRIES[{self.text(call.callee)}]"
        )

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
        self._line(
            depth,
            f"C = R[1]; {ending}; return C" if ending else "return C" if self.is_first else "return R[1]",
        )

    def _line(self, depth: int, text: str) -> None:
        self.lines.append(" " * depth + self._placed(text))

    def _placed(self, text: str) -> str:
        return f"{text}  #{self.site}" if self.sites else text
