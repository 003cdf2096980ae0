"""Lowered expressions as C."""

import math

from miniloglan.ir import code
from miniloglan.ir.code import Expression
from miniloglan.rts.native.call_graph import cold_routines, stackless_routines
from miniloglan.rts.native.names import field_name, hint, structure_names

_KNOWN = {"own": "own", "link": "outer", "main": "MAIN", "none": "NONE"}


class Unit:
    """What the functions of one C file share. `stackless` has the numbers of the routines with a frame."""

    def __init__(self, program: code.Code) -> None:
        self.code = program
        self.structures = structure_names(program)
        self.stackless = stackless_routines(program)
        self.cold = cold_routines(program)
        self.tables: dict[tuple[int, ...], str] = {}
        self.called_by_number: dict[int, None] = {}

    def table(self, entries: tuple[int, ...]) -> str:
        return self.tables.setdefault(entries, f"table{len(self.tables)}")


class Expressions:
    def __init__(self, routine: code.Routine, unit: Unit) -> None:
        self.routine = routine
        self.unit = unit
        self.temps: dict[code.Temp, str] = {}

    def text(self, value: Expression) -> str:
        match value:
            case code.Temp():
                return self.temps.get(value) or self.temps.setdefault(
                    value, f"t{len(self.temps)}{hint(value.name)}"
                )
            case code.Const(number):
                return _constant(number)
            case code.Apply(primitive, arguments):
                return primitive.c.format(*map(self.text, arguments))
            case code.Field(record, cell):
                return f"(({self.unit.structures[cell.layer]} *){self.text(record)})->{field_name(cell)}"
            case code.Element(array, offset, kind):
                return f"(({kind}_array *){self.text(array)})->items[{self.text(offset)}]"
            case code.Known(name):
                return _KNOWN[name]
            case code.Register(number):
                load = self.routine.loads[number]
                return self.text(load) if isinstance(load, code.Known) else f"display{number}"
            case code.Addressed(address, kind):
                return f"(*({kind} *){self.text(address)})"
            case code.AddressOf(place):
                return f"&{self.text(place)}"
        return f"{self.unit.table(value.table)}[{self.text(value.index)} - {value.first}]"


def _constant(number: int | float) -> str:
    if isinstance(number, bool):
        return str(int(number))
    if isinstance(number, int):
        return "LEAST" if number == -(2**63) else str(number) if number >= 0 else f"((integer){number})"
    if math.isfinite(number):
        return f"((real){number!r})"
    return (
        '((real)__builtin_nan(""))' if math.isnan(number) else f"((real){'-' * (number < 0)}__builtin_inf())"
    )
