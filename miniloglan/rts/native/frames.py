"""A routine that may be left by `attach`, as a C function that can go on from any of its calls.

Its activation is a frame on the heap, which holds the temporaries that have to last over such a call. So a
coroutine has no stack of its own: it takes some tens of bytes, and a switch is a return and a call.
"""

from miniloglan.ir import code
from miniloglan.ir.code import Expression, Statement
from miniloglan.ir.layout import TOP, Kind
from miniloglan.ir.liveness import Liveness
from miniloglan.ir.traversal import walk
from miniloglan.rts.native.expressions import Unit
from miniloglan.rts.native.functions import Function
from miniloglan.rts.native.names import entry_name


class Resumable(Function):
    def __init__(self, routine: code.Routine, unit: Unit) -> None:
        self.points = 0
        self.structure = f"struct Frame{routine.number}"
        self.id = max(*unit.code.routines, *unit.code.shapes) + routine.number
        waits = [each for each in walk(routine.body) if _waits(each, unit)]
        self.kept = dict.fromkeys([*routine.parameters, *Liveness(routine.body).across(*waits)])
        super().__init__(routine, unit)

    def text(self, value: Expression) -> str:
        return "frame->" * (isinstance(value, code.Temp) and value in self.kept) + super().text(value)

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
        run = f"run{self.routine.number}"
        cases = "".join(f" case {point}: goto point{point};" for point in range(1, self.points + 1))
        lines = [
            f"static {self.treatment}Frame *{run}(Frame *self) {{",
            "  enum { stackless = 1 };",
            f"  {self.structure} *frame = ({self.structure} *)self;",
            "  Trail *trail = first_trail;",
            f"  reference own = {'MAIN' if self.is_main else 'self->own'}, outer = self->record.link;",
            *self.prologue([temp for temp in self.temps if temp not in self.kept]),
            f"  switch (self->point) {{{cases} }}",
            *self.lines,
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
            case code.Call() if _waits(statement, self.unit):
                arguments = ", ".join(["self", *map(self.text, (statement.link, *statement.arguments))])
                self.line(depth, f"self->site = {statement.site};")
                self._go_to(f"{self.callee(statement, 'Frame *', 'Frame *')}({arguments})", depth)
                self.take_results(statement, 0, depth)
            case _:
                super().statement(statement, depth)
                if isinstance(statement, code.Open) and self.routine.layout and self.routine.needs_record:
                    self.line(depth, "self->own = own;")

    def _go_to(self, frame: str, depth: int) -> None:
        self.points += 1
        self.line(depth, f"self->point = {self.points}; return {frame}; point{self.points}:;")

    def make_record(self, structure: str, depth: int) -> None:
        self.line(depth, f"own = allocate(sizeof({structure}), 1);")

    @property
    def is_born_marked(self) -> bool:
        return self.is_main

    def finish(self, results: tuple[Expression, ...], depth: int) -> None:
        self.pass_results(results, 0, depth)
        self.line(depth, "return close_frame(self, sizeof *frame);")


def _waits(statement: Statement, unit: Unit) -> bool:
    if isinstance(statement, code.Call):
        return statement.candidates[0] in unit.stackless
    return isinstance(statement, code.Suspend | code.Transfer)
