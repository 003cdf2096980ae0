"""Lowered code for people, in the notation of the report's 2.4.

`M[D[d]+a]` is the cell at relative address `a` of the record in display register `d`, and the subroutines are
those of its Appendix G.
"""

from attrs import frozen

from miniloglan.base.diagnostics import visible
from miniloglan.base.faults import Fault
from miniloglan.ir import code
from miniloglan.ir.code import Code, Expression, Routine, Statement
from miniloglan.ir.layout import LINKAGE, Cell

_KNOWN = {"own": "MDL", "link": "M[MDL+DLS]", "main": "D[1]", "none": "none"}
_INFIX = {
    "plus": "+",
    "minus": "-",
    "is among the first": "<",
    **{sign: sign for sign in "= =/= < <= > >= + - * / div mod and or is".split()},
}
_WIDEST_INDENT = 40


def whole_listing(program: Code) -> str:
    linkage = ", ".join(f"{name} {address}" for address, name in enumerate(LINKAGE))
    parts = [
        "".join(f"{line.text}\n" for line in listing(program, each)) for each in program.routines.values()
    ]
    return "\n".join(
        [f"(* M is the memory and D the display. Each record begins with {linkage}. *)\n", *parts]
    )


@frozen
class Line:
    """`site` is that of the statement which the line belongs to, in code that counts steps."""

    text: str
    site: int


def listing(program: Code, routine: Routine) -> list[Line]:
    return _Listing(program, routine).lines


class _Listing:
    def __init__(self, program: Code, routine: Routine) -> None:
        self.program = program
        self.routine = routine
        self.lines: list[Line] = []
        self.site = code.HIDDEN
        self.temps: dict[code.Temp, str] = {}
        self.labels: dict[code.Label, str] = {}
        self.cells: dict[str, None] = {}
        parameters = self._list(routine.parameters)
        chain = (
            " ".join(layer.title for layer in routine.module.chain)
            if routine.layout and routine.module
            else ""
        )
        self.line(0, f"{routine.name}{parameters}:", f"ID {routine.number}, layers {chain}" * bool(chain))
        self.statements(routine.body, 1)

    def line(self, depth: int, text: str, comment: str = "") -> None:
        comment = comment or ", ".join(self.cells)
        self.cells = {}
        text = "  " * min(depth, _WIDEST_INDENT) + text
        self.lines.append(Line(visible(f"{text:<60} (* {comment} *)" if comment else text), self.site))

    def statements(self, statements: list[Statement], depth: int) -> None:
        for statement in statements:
            self._statement(statement, depth)

    def _statement(self, statement: Statement, depth: int) -> None:
        match statement:
            case code.Assign(target, value):
                self.line(depth, f"{self.text(target)} := {self.text(value)}")
            case code.Do(primitive, _, (code.Const(site),)) if primitive.name == "step":
                self.site = int(site)
            case code.Do(primitive) if primitive.name in ("tell use", "tell way"):
                pass
            case code.Do(primitive, target, _, failure):
                self.line(depth, (f"{self.text(target)} := " if target else "") + self._action(statement))
                self._branches("that fails", failure, [], depth)
            case code.If(condition, then, otherwise):
                self._branches(self.text(condition, True), then, otherwise, depth)
            case code.Block(label, body, repeats):
                if repeats:
                    self.line(depth, "do")
                self.statements(body, depth + repeats)
                self.line(
                    depth,
                    ("od " * repeats + (f"{self.labels[label]}:" if label in self.labels else "")).strip(),
                )
            case code.Leave(label):
                self.line(depth, f"goto {self._label(label)}")
            case code.Call():
                self._call(statement, depth)
            case code.Open(values):
                self._open(values, depth)
            case code.Finish(results):
                self.line(
                    depth,
                    "finish program" if self.routine is self.program.main else f"finish{self._list(results)}",
                )
            case code.Suspend(results):
                self.line(depth, f"end generation{self._list(results)}")
            case code.Transfer(source, target):
                self.line(depth, f"transfer{self._list((source, target))}")
            case code.Mark(text):
                self.line(depth - 1, f" {text}:")

    def _open(self, values: dict[Cell, Expression], depth: int) -> None:
        if self.routine is self.program.main:
            self.line(depth, "initialization")
        for number, load in self.routine.loads.items():
            if load is not code.MAIN:
                self.line(depth, f"D[{number}] := {self.text(load)}")
        for cell, value in values.items():
            self._statement(code.Assign(code.Field(code.OWN, cell), value), depth)

    def _branches(
        self, condition: str, then: list[Statement], otherwise: list[Statement], depth: int
    ) -> None:
        last = then[-1] if then else None
        if (
            isinstance(last, code.Do)
            and last.primitive.stops
            and not otherwise
            and len(then) <= 1 + (condition == "that fails")
        ):
            self.line(depth, f"if {condition} then {self._action(last)}")
        elif then or otherwise:
            self.line(depth, f"if {condition} then")
            self.statements(then, depth + 1)
            if otherwise:
                self.line(depth, "else")
                self.statements(otherwise, depth + 1)
            self.line(depth, "fi")

    def _action(self, statement: code.Do) -> str:
        name, arguments = statement.primitive.name, statement.arguments
        if name.startswith("fail"):
            fault = arguments[1] if name == "fail" else code.Const(Fault.INDEX.number)
            known = isinstance(fault, code.Const) and list(Fault)[int(fault.value) - 1].name
            return f"error({known.lower().replace('_', ' ')})" if known else "error"
        if name.startswith("write") and arguments[0] is code.NO_OBJECT:
            if name == "write_string" and isinstance(arguments[1], code.Const):
                text = self.program.strings[int(arguments[1].value)].decode(errors="replace")
                return f'write_string("{text}")'
            arguments = arguments[1:]
        return self._operation(name, arguments, True)

    def _call(self, call: code.Call, depth: int) -> None:
        known = len(call.candidates) == 1
        callee = self.program.routines[call.candidates[0]].name if known else self.text(call.callee)
        results = ", ".join(map(self.text, call.results))
        arguments = "".join(f", {self.text(each, True)}" for each in call.arguments)
        self.line(
            depth,
            f"{results} := " * bool(results)
            + f"{call.subroutine}({callee}, DLS {self.text(call.link)}{arguments})",
        )

    def _label(self, label: code.Label) -> str:
        return self.labels.setdefault(label, f"L{len(self.labels) + 1}")

    def _list(self, values: tuple[Expression, ...]) -> str:
        return f"({', '.join(self.text(each, True) for each in values)})" if values else ""

    def _operation(self, name: str, arguments: tuple[Expression, ...], bare: bool) -> str:
        if sign := _INFIX.get(name.removesuffix(" real")):
            text = f" {sign} ".join(map(self.text, arguments))
            return text if bare else f"({text})"
        if name in ("DLS", "id"):
            return f"M[{self.text(arguments[0])}+{name.upper()}]"
        if name == "DLSP" and isinstance(layer := arguments[1], code.Const):
            return f"DLSP({self.text(arguments[0])}, {self.program.shapes[int(layer.value)].module.title})"
        return name + self._list(arguments)

    def text(self, value: Expression, bare: bool = False) -> str:
        match value:
            case code.Temp(_, name):
                return self.temps.setdefault(value, f"{name or 't'}'{len(self.temps) + 1}")
            case code.Const(number):
                return str(number).lower()
            case code.Known(name):
                return _KNOWN[name]
            case code.Register(number):
                return f"D[{number}]"
            case code.Field(record, cell):
                self.cells[f"{cell.layer.name}.{cell.name}"] = None
                return f"M[{self.text(record)}+{cell.address}]"
            case code.Element(array, offset):
                return f"M[{self.text(array)}+{self.text(offset)}]"
            case code.Addressed(address):
                return f"M[{self.text(address)}]"
            case code.AddressOf(place):
                return self.text(place)[2:-1]
            case code.Apply(primitive, arguments):
                return self._operation(primitive.name, arguments[: len(primitive.takes)], bare)
        return f"({', '.join(map(str, value.table))})[{self.text(value.index)}-{value.first}]"
