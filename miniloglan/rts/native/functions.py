"""One routine as a C function.

C's call and return serve as RA and DLD. The record is a local, unless it can outlive the call. The display
registers are locals too; the C compiler drops whatever of these is not used.
"""

from miniloglan.ir import code
from miniloglan.ir.code import Statement
from miniloglan.ir.layout import Kind
from miniloglan.rts.native.expressions import Expressions, Unit
from miniloglan.rts.native.names import entry_name, hint

# Clang allows 256 brackets inside one another. Deeper statements are written with `goto`.
_DEEPEST = 60
# A routine of no more lines is offered for inlining.
_SHORT = 80
# One that is still longer than this, though its text has been cut into parts, is compiled without tuning.
_TOO_LONG = 4000


class Function(Expressions):
    def __init__(self, routine: code.Routine, unit: Unit) -> None:
        super().__init__(routine, unit)
        self.lines: list[str] = []
        self.labels: dict[object, str] = {}
        self.parameters = [f"{each.kind} {Expressions.text(self, each)}" for each in routine.parameters]
        self.statements(routine.body, 1)

    @property
    def heading(self) -> str:
        parameters = ", ".join(["Trail *trail", "reference outer", *self.parameters])
        result = result_type(self.routine.results)
        return f"static {self.treatment}{result} {entry_name(self.routine)}({parameters})"

    @property
    def treatment(self) -> str:
        if len(self.lines) > _TOO_LONG or self.routine.number in self.unit.cold:
            return "UNTUNED "
        if not self.routine.layout:  # it was taken out of another to keep that one short
            return "APART "
        return "inline " * (len(self.lines) <= _SHORT)

    def definition(self) -> str:
        is_local = self.routine.needs_record and not (self.routine.on_heap or self.is_main)
        layout = self.routine.layout if is_local else None
        record = [f"  {self.unit.structures[layout]} record;"] if layout else []
        locals = [temp for temp in self.temps if temp not in self.routine.parameters]
        return "\n".join(
            [f"{self.heading} {{", *record, "  reference own;", *self.prologue(locals), *self.lines, "}"]
        )

    def prologue(self, temps: list[code.Temp]) -> list[str]:
        lines = [f"  {temp.kind} {self.text(temp)};" for temp in temps]
        for number, load in self.routine.loads.items():
            if not isinstance(load, code.Known):
                lines.append(f"  const reference display{number} = {self.text(load)};")
        return lines

    @property
    def is_main(self) -> bool:
        return self.routine is self.unit.code.main

    def line(self, depth: int, text: str) -> None:
        self.lines.append("  " * min(depth, _DEEPEST) + text)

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
                if primitive.c:
                    self.line(depth, primitive.c.format(*texts, t=into) + ";")
                if failure:
                    self._choice(f"RARELY({primitive.c_fails.format(*texts, t=into)})", failure, [], depth)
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
            case code.Finish(results, fate):
                self._end_record(fate, depth)
                self.finish(results, depth)
            case code.Mark(text):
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

    def make_record(self, structure: str, depth: int) -> None:
        self.line(depth, "own = (reference)&record;")

    def _open(self, opening: code.Open, depth: int) -> None:
        routine = self.routine
        if not (routine.layout and routine.needs_record):
            return
        structure = self.unit.structures[routine.layout]
        if self.is_main:
            self.line(depth, "own = MAIN;")
        elif routine.on_heap:
            self._choice(f"RARELY(!(own = allocate(sizeof({structure}), 0)))", opening.failure, [], depth)
        else:
            self.make_record(structure, depth)
        self.line(
            depth, f"*(Record *)own = (Record){{{{{routine.number}, {int(self.is_born_marked)}, 1}}, outer}};"
        )
        for cell in routine.layout.all_cells:
            value = opening.values.get(cell, code.empty(cell.kind))
            self.statement(code.Assign(code.Field(code.OWN, cell), value), depth)

    @property
    def is_born_marked(self) -> bool:
        return not self.routine.on_heap

    def _end_record(self, fate: str | None, depth: int) -> None:
        if fate:
            self.line(depth, "own->active = 0;" + " own->id = 0;" * (fate == "dies"))

    # Calls

    def callee(self, call: code.Call, result: str, first_parameter: str) -> str:
        if len(call.candidates) == 1:
            return entry_name(self.unit.code.routines[call.candidates[0]])
        self.unit.called_by_number |= dict.fromkeys(call.candidates)
        parameters = ", ".join([first_parameter, "reference", *[each.kind for each in call.arguments]])
        return f"(({result} (*)({parameters}))entries[{self.text(call.callee)}])"

    def call(self, call: code.Call, depth: int) -> None:
        callee = self.callee(call, result_type(tuple([result.kind for result in call.results])), "Trail *")
        arguments = ", ".join(["trail + 1", *map(self.text, (call.link, *call.arguments))])
        target = f"{self.text(call.results[0])} = " if call.results else ""
        self.line(depth, f"trail->site = {call.site};")
        self.line(depth, f"{target}{callee}({arguments});")
        self.take_results(call, 1, depth)

    def take_results(self, call: code.Call, first: int, depth: int) -> None:
        for index, result in enumerate(call.results[first:], first):
            self.line(depth, f"{self.text(result)} = passed[{index}].{result.kind};")

    def pass_results(self, results: tuple[code.Expression, ...], first: int, depth: int) -> None:
        for index, result in enumerate(results[first:], first):
            self.line(depth, f"passed[{index}].{result.kind} = {self.text(result)};")

    def finish(self, results: tuple[code.Expression, ...], depth: int) -> None:
        self.pass_results(results, 1, depth)
        self.line(depth, f"return {self.text(results[0])};" if results else "return;")


def result_type(kinds: tuple[Kind, ...]) -> str:
    return kinds[0] if kinds else "void"
