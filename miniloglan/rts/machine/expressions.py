"""Lowered expressions as Python text. No text of the user's gets into it: names and strings are numbers."""

import math

from miniloglan.ir import code
from miniloglan.ir.code import Expression, Temp


class Expressions:
    """Writes those of one piece. A temporary is a local, such as `t7`, unless it has one of the `cells`.

    A piece `without_record` has only its caller `C` and its link `L`, and would take `size` bytes.
    """

    def __init__(self, routine: code.Routine, observed: bool, names: dict[Temp, str]) -> None:
        self.routine, self.observed, self.names = routine, observed, names
        self.cells: dict[Temp, int] = {}
        self.without_record, self.size = False, 0
        self.registers: set[int] = set()

    def text(self, value: Expression) -> str:
        match value:
            case Temp():
                if value in self.cells:
                    return f"R[{self.cells[value]}]"
                return self.names.get(value) or self.names.setdefault(value, f"t{len(self.names)}")
            case code.Const(number):
                return _constant(number)
            case code.Apply(primitive, arguments):
                return self.filled(primitive.python, arguments)
            case code.Field(record, cell):
                return f"{self.text(record)}[{cell.address}]"
            case code.Element(array, offset):
                return f"{self.text(array)}[{self.text(offset)}]"
            case code.Known(name):
                return {
                    "own": "R",
                    "link": "L" if self.without_record else "R[3]",
                    "main": "MAIN",
                    "none": "NONE",
                }[name]
            case code.Register(number):
                if self.observed:
                    return f"D[{number}]"
                if (load := self.routine.loads[number]) in (code.OWN, code.MAIN):
                    return self.text(load)
                self.registers.add(number)
                return f"d{number}"
            case code.Addressed(address):
                return "{0}[0][{0}[1]]".format(self.text(address))
            case code.AddressOf(code.Field(record, cell)):
                return f"({self.text(record)}, {cell.address})"
            case code.AddressOf(code.Element(array, offset)):
                return f"({self.text(array)}, {self.text(offset)})"
        assert isinstance(value, code.Lookup)
        return f"{value.table}[{self.text(value.index)} - {value.first}]"

    def filled(self, template: str, arguments: tuple[Expression, ...], target: Temp | None = None) -> str:
        record, depth = ("[None, C]", f"C[4] + {self.size}") if self.without_record else ("R", "R[4]")
        return template.format(
            *map(self.text, arguments), t=target and self.text(target), record=record, depth=depth
        )

    def loads(self) -> list[str]:
        """Of the registers that the piece has used, and those that they are found from."""
        lines = [
            f" d{number} = {self.text(load)}"
            for number, load in reversed(self.routine.loads.items())
            if number in self.registers
        ]
        return lines[::-1]


def _constant(number: int | float) -> str:
    if isinstance(number, float) and not math.isfinite(number):
        return f"float('{number}')"
    return f"({number!r})" if repr(number).startswith("-") else repr(number)
