"""One routine as a C function.

C's call and return serve as RA and DLD. The record is a local, unless it can outlive the call. The display
registers are locals too; the C compiler drops whatever of these is not used.
"""

from miniloglan.ir import code
from miniloglan.ir.code import Statement
from miniloglan.ir.layout import TOP, Kind
from miniloglan.ir.traversal import name_of
from miniloglan.rts.native.expressions import Expressions, Unit
from miniloglan.rts.native.names import entry_name, hint

# Clang allows 256 brackets inside one another. Deeper statements are written with `goto`.
_DEEPEST = 60
# Up to so many branches of a `case` are found as fast by halving.
_FEW_CASES = 4
# The first argument of these is a site.
_PLACED = ("fail", "fail index", "step", "note_wait", "note site", "note interrupt")


class Function(Expressions):
    """`called` has the routines that it calls, and `called_by_number` those that it finds in a table."""

    def __init__(self, routine: code.Routine, unit: Unit) -> None:
        super().__init__(routine, unit)
        self.lines: list[str] = []
        # They share the next line, since the number of lines decides how a function is compiled.
        self._notes = ""
        self.labels: dict[object, str] = {}
        self.called: dict[int, None] = {}
        self.called_by_number: set[int] = set()
        self.is_main = routine is unit.code.main
        # Whether `kill` of a suspended coroutine may have to end this call.
        self.is_nested = routine.on_heap and routine.number in unit.switching
        given = [f"{each.kind} {self.text(each)}" for each in routine.parameters]
        self.parameters = ", ".join(["Trail *trail", "reference outer", *given])
        self.heading = f"{result_type(routine.results)} {entry_name(routine)}({self.parameters})"
        self.loads = [
            f"  const reference display{number} = {self.text(load)};"
            for number, load in routine.loads.items()
            if not isinstance(load, code.Known)
        ]
        self.statements(routine.body, 1)

    def definition(self, storage: str) -> str:
        return "\n".join([f"{storage}{self.heading} {{", *self.prologue(), *self.loads, *self.lines, "}"])

    def prologue(self) -> list[str]:
        routine = self.routine
        is_local = routine.needs_record and not (routine.on_heap or self.is_main)
        return [
            *[f"  {self.structure(layer)} record;" for layer in [routine.layout] if layer and is_local],
            "  reference own;" + " Nested nested;" * self.is_nested,
            *[f"  {temp.kind} {name};" for temp, name in list(self.temps.items())[len(routine.parameters) :]],
        ]

    def line(self, depth: int, text: str) -> None:
        self.lines.append("  " * min(depth, _DEEPEST) + self._notes + text)
        self._notes = ""

    def label(self, subject: object) -> str:
        return self.labels.setdefault(subject, f"label{len(self.labels)}")

    def statements(self, statements: list[Statement], depth: int) -> None:
        for statement in statements:
            self.statement(statement, depth)

    def statement(self, statement: Statement, depth: int) -> None:
        match statement:
            case code.Assign(target, value):
                self.line(depth, f"{self.text(target)} = {self.text(value)};")
            case code.Do(primitive, target, arguments, failure):
                texts, into = list(map(self.text, arguments)), self.text(target) if target else ""
                if primitive.name in _PLACED:
                    texts[0] = str(self.site(int(texts[0])))
                if primitive.name.startswith("note "):
                    self._notes += primitive.c.format(*texts) + "; "
                elif primitive.c:
                    self.line(depth, primitive.c.format(*texts, t=into) + ";")
                if failure:
                    self._choice(f"RARELY({primitive.c_fails.format(*texts, t=into)})", failure, [], depth)
            case code.If() if depth < _DEEPEST and len(bodies := _cases(statement)) > _FEW_CASES:
                self._switch(statement, bodies, depth)
            case code.If(condition, then, otherwise, check):
                self._choice(f"{'RARELY' * check}({self.text(condition)})", then, otherwise, depth)
            case code.Block():
                self._block(statement, depth)
            case code.Leave(label):
                self.line(depth, f"goto {self.label(label)};")
            case code.Call():
                self.call(statement, depth)
            case code.Open():
                self._open(statement, depth)
            case code.Finish():
                self.finish(statement, depth)
            case code.Transfer(source, target, is_last):
                if is_last:
                    self.line(depth, f"end_coroutine({self.text(source)});")
                left = "MAIN" if self.is_main else self.text(source)
                self.line(depth, f"transfer(trail, {left}, {self.text(target)}, MAIN);")
            case code.Mark(text) if text:
                self.line(depth, f"/* {hint(text).replace('_', ' ').strip()} */")

    def _choice(self, condition: str, then: list[Statement], otherwise: list[Statement], depth: int) -> None:
        if depth < _DEEPEST:
            opening, middle, closing = f"if ({condition}) {{", "} else {", "}"
        else:
            other, end = self.label(object()), self.label(object())
            opening = f"if (!({condition})) goto {other if otherwise else end};"
            middle, closing = f"goto {end}; {other}:;", f"{end}:;"
        self.line(depth, opening)
        self.statements(then, depth + 1)
        if otherwise:
            self.line(depth, middle)
            self.statements(otherwise, depth + 1)
        self.line(depth, closing)

    def _switch(self, first: code.If, bodies: list[list[Statement]], depth: int) -> None:
        assert isinstance(first.condition, code.Apply)
        self.line(depth, f"switch ({self.text(first.condition.arguments[0])}) {{")
        for number, body in enumerate(bodies):
            self.line(depth, "default:" if number == len(bodies) - 1 else f"case {number}:")
            self.statements(body, depth + 1)
            self.line(depth + 1, "break;")
        self.line(depth, "}")

    def _block(self, block: code.Block, depth: int) -> None:
        if block.repeats:
            head = self.label(block)
            self.line(depth, "for (;;) {" if depth < _DEEPEST else f"{head}:;")
            self.statements(block.body, depth + 1)
            self.line(depth, "}" if depth < _DEEPEST else f"goto {head};")
        else:
            self.statements(block.body, depth)
        self.line(depth, f"{self.label(block.label)}:;")

    # Records

    def _open(self, opening: code.Open, depth: int) -> None:
        routine = self.routine
        if not (routine.layout and routine.needs_record):
            return
        structure = self.structure(routine.layout)
        if routine.on_heap:
            self._choice(f"RARELY(!(own = allocate(sizeof({structure}), 0)))", opening.failure, [], depth)
        else:
            self.line(depth, f"own = {'MAIN' if self.is_main else '(reference)&record'};")
        self.line(depth, f"OPEN_RECORD({routine.id or routine.number}, {int(not routine.on_heap)});")
        for cell in routine.layout.all_cells:
            value = self.text(opening.values.get(cell, code.empty(cell.kind)))
            value = (
                "(main_frame.own = own, (reference)&main_frame)" if self.is_main and cell is TOP else value
            )
            self.line(depth, f"{self.text(code.Field(code.OWN, cell))} = {value};")
        if self.is_nested:
            self.line(
                depth, "nested = (Nested){own, RUNNING_FRAME->nested}; RUNNING_FRAME->nested = &nested;"
            )

    def finish(self, finish: code.Finish, depth: int) -> None:
        if finish.fate:
            self.line(depth, "own->active = 0;" + " own->id = 0;" * (finish.fate == "dies"))
            if self.is_nested:
                self.line(depth, "RUNNING_FRAME->nested = nested.outer;")
        for index, result in enumerate(finish.results[1:], 1):
            self.line(depth, f"passed[{index}].{result.kind} = {self.text(result)};")
        self.line(depth, f"return {self.text(finish.results[0])};" if finish.results else "return;")

    def call(self, call: code.Call, depth: int) -> None:
        self.called |= dict.fromkeys(call.candidates)
        callee = entry_name(self.unit.code.routines[call.candidates[0]])
        if len(call.candidates) > 1:
            self.called_by_number.update(call.candidates)
            result = result_type(tuple([each.kind for each in call.results]))
            parameters = ", ".join(["Trail *", "reference", *[each.kind for each in call.arguments]])
            callee = f"(({result} (*)({parameters}))entries[{self.text(call.callee)}])"
        arguments = ", ".join(["trail + 1", *map(self.text, (call.link, *call.arguments))])
        target = f"{self.text(call.results[0])} = " if call.results else ""
        self.line(depth, f"trail->site = {self.site(call.site)};")
        self.line(depth, f"{target}{callee}({arguments});")
        for index, taken in enumerate(call.results[1:], 1):
            self.line(depth, f"{self.text(taken)} = passed[{index}].{taken.kind};")


def result_type(kinds: tuple[Kind, ...]) -> str:
    return kinds[0] if kinds else "void"


def _cases(first: code.If) -> list[list[Statement]]:
    """The branches of a `case` in the order of their numbers, if this is the first of the tests that halve
    them.
    """
    if not (isinstance(first.condition, code.Apply) and name_of(first.condition) == "is among the first"):
        return []
    chosen, found = first.condition.arguments[0], list[list[Statement]]()

    def is_whole(body: list[Statement]) -> bool:
        match body:
            case [code.If(code.Apply(_, (number, code.Const(half))), then, otherwise)] if number is chosen:
                return is_whole(then) and len(found) == half and is_whole(otherwise)
        found.append(body)
        return True

    return found if is_whole([first]) else []
