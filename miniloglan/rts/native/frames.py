"""A routine that may be left by `attach`, as a C function that can go on from any of its calls.

Its activation is a frame on the heap, which holds the temporaries that have to last over such a call. So a
coroutine has no stack of its own: it takes some tens of bytes, and a switch is a return and a call.
"""

import re

from miniloglan.ir import code
from miniloglan.ir.code import Expression, Statement
from miniloglan.ir.layout import TOP, Kind
from miniloglan.rts.native.expressions import Unit
from miniloglan.rts.native.functions import Function
from miniloglan.rts.native.names import entry_name

_TEMP = re.compile(r"\bt[0-9]\w*")


class Resumable(Function):
    """A *stretch* of lines has no point from which the routine goes on, nor the head of a loop with one."""

    def __init__(self, routine: code.Routine, unit: Unit) -> None:
        self.points = 0
        self.stretch = 0
        self.stretches = {parameter: {-1} for parameter in routine.parameters}
        self.structure = f"struct Frame{routine.number}"
        self.id = max(*unit.code.routines, *unit.code.shapes) + routine.number
        self.opening = slice(0)
        self.needs_record = routine.on_heap or routine is unit.code.main
        super().__init__(routine, unit)
        if not self.needs_record:
            del self.lines[self.opening]

    def text(self, value: Expression) -> str:
        if isinstance(value, code.Temp):
            self.stretches.setdefault(value, set()).add(self.stretch)
        self.needs_record |= value is code.OWN
        return super().text(value)

    @property
    def kept(self) -> list[code.Temp]:
        return [temp for temp, stretches in self.stretches.items() if len(stretches) > 1]

    @property
    def declaration(self) -> str:
        cells = "".join(f" {temp.kind} {self.temps[temp]};" for temp in self.kept)
        return f"{self.structure} {{ Frame base;{cells} }};"

    @property
    def members(self) -> dict[str, Kind]:
        links: dict[str, Kind] = dict.fromkeys(["base.record.link", "base.caller", "base.own"], "reference")
        return links | {self.temps[temp]: temp.kind for temp in self.kept}

    @property
    def heading(self) -> str:
        parameters = ", ".join(["Frame *caller", "reference outer", *self.parameters])
        return f"static Frame *{entry_name(self.routine)}({parameters})"

    def definition(self) -> str:
        kept, run = {self.temps[temp] for temp in self.kept}, f"run{self.routine.number}"
        cases = "".join(f" case {point}: goto point{point};" for point in range(1, self.points + 1))
        lines = [
            f"static {self.treatment}Frame *{run}(Frame *self) {{",
            "  enum { stackless = 1 };",
            f"  {self.structure} *frame = ({self.structure} *)self;",
            "  Trail *trail = first_trail;",
            f"  reference own = {'MAIN' if self.is_main else 'self->own'}, outer = self->record.link;",
            *self.prologue([temp for temp, name in self.temps.items() if name not in kept]),
            f"  switch (self->point) {{{cases} }}",
            _TEMP.sub(lambda found: "frame->" * (found[0] in kept) + found[0], "\n".join(self.lines)),
            "}",
            f"{self.heading} {{",
            f"  {self.structure} *frame = open_frame({self.id}, sizeof *frame, caller, outer, {run});",
            *[f"  frame->{self.temps[each]} = {self.temps[each]};" for each in self.routine.parameters],
            "  return &frame->base;",
            "}",
        ]
        return "\n".join(lines)

    def statement(self, statement: Statement, depth: int) -> None:
        match statement:
            case code.Suspend(results):
                self.pass_results(results, 0, depth)
                self.line(
                    depth, f"{self.text(code.Field(code.OWN, TOP))} = (reference)self; own->active = 0;"
                )
                self._go_to("leave_caller(self)", depth)
            case code.Transfer(source, target):
                self.line(depth, f"{self.text(code.Field(source, TOP))} = (reference)self;")
                self._go_to(f"(Frame *){self.text(code.Field(target, TOP))}", depth)
            case code.Call(candidates=candidates) if candidates[0] in self.unit.stackless:
                arguments = ", ".join(["self", *map(self.text, (statement.link, *statement.arguments))])
                self.line(depth, f"self->site = {statement.site};")
                self._go_to(f"{self.callee(statement, 'Frame *', 'Frame *')}({arguments})", depth)
                self.take_results(statement, 0, depth)
            case _:
                self.stretch += (
                    isinstance(statement, code.Block) and statement.repeats and self._waits_in(statement)
                )
                super().statement(statement, depth)
                if isinstance(statement, code.Open) and self.routine.layout:
                    self.line(depth, "self->own = own;")
                    self.opening = slice(len(self.lines))

    def _waits_in(self, loop: code.Block) -> bool:
        return any(
            isinstance(each, code.Suspend | code.Transfer)
            or (isinstance(each, code.Call) and each.candidates[0] in self.unit.stackless)
            for each in code.walk(loop.body)
        )

    def _go_to(self, frame: str, depth: int) -> None:
        self.points += 1
        self.stretch += 1
        self.line(depth, f"self->point = {self.points}; return {frame}; point{self.points}:;")

    def make_record(self, structure: str, depth: int) -> None:
        self.line(depth, f"own = allocate(sizeof({structure}), 1);")

    @property
    def is_born_marked(self) -> bool:
        return self.is_main

    def finish(self, results: tuple[Expression, ...], depth: int) -> None:
        self.pass_results(results, 0, depth)
        self.line(depth, "return close_frame(self, sizeof *frame);")
