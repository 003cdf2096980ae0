"""Lowered expressions as Python text. No text of the user's gets into it: names and strings are numbers."""

import math

from miniloglan.ir import code
from miniloglan.ir.code import Expression

_KNOWN = {"own": "R", "link": "R[3]", "main": "MAIN", "none": "NONE"}


class Expressions:
    """A temporary is `t7` and a register `d2`, until it is known where each lives."""

    def __init__(self, routine: code.Routine, observed: bool) -> None:
        self.routine = routine
        self.observed = observed
        self.temps: dict[code.Temp, str] = {}
        self.is_main = bool(routine.layout and routine.module and not routine.module.enclosing)
        self.needs_record = (
            observed or routine.on_heap or self.is_main or any(map(_reads_own, routine.loads.values()))
        )

    def text(self, value: Expression) -> str:
        match value:
            case code.Temp():
                return self.temps.setdefault(value, f"t{len(self.temps)}")
            case code.Const(number):
                return _constant(number)
            case code.Apply(primitive, arguments):
                return primitive.python.format(*map(self.text, arguments))
            case code.Field(record, cell):
                return f"{self.text(record)}[{cell.address}]"
            case code.Element(array, offset):
                return f"{self.text(array)}[{self.text(offset)}]"
            case code.Known(name):
                self.needs_record |= value is code.OWN
                return _KNOWN[name]
            case code.Register(number):
                if self.observed:
                    return f"D[{number}]"
                load = self.routine.loads[number]
                return self.text(load) if load in (code.OWN, code.MAIN) else f"d{number}"
            case code.Addressed(address):
                return "{0}[0][{0}[1]]".format(self.text(address))
            case code.AddressOf(code.Field(record, cell)):
                return f"({self.text(record)}, {cell.address})"
            case code.AddressOf(code.Element(array, offset)):
                return f"({self.text(array)}, {self.text(offset)})"
        assert isinstance(value, code.Lookup)
        return f"{value.table}[{self.text(value.index)} - {value.first}]"


def _reads_own(load: Expression) -> bool:
    return isinstance(load, code.Apply) and code.OWN in load.arguments


def _constant(number: int | float) -> str:
    if isinstance(number, float) and not math.isfinite(number):
        return f"float('{number}')"
    return f"({number!r})" if repr(number).startswith("-") else repr(number)
