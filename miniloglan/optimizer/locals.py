"""A variable that only its own record's routine uses needs no cell: it becomes a temporary.

t := M[D[2]+5]
M[D[2]+6] := t * t    =>    y := x * x
"""

from attrs import evolve

from miniloglan.ir import code
from miniloglan.ir.code import MAIN, OWN, Code, Expression, Routine, Statement, Temp, empty
from miniloglan.ir.layout import HIDDEN_LAYERS, Cell, Layout
from miniloglan.ir.traversal import branches, operands, walk, with_branches, with_operands, within


def free_from_records(program: Code) -> Code:
    needed = {cell for routine in program.routines.values() for cell in _reached_from(program, routine)}
    needed |= _seen_in_crossing(program)
    layouts: dict[Layout | None, Layout | None] = {layer: layer for layer in (None, *HIDDEN_LAYERS)}
    moved = {cell: cell for layer in HIDDEN_LAYERS for cell in layer.cells}
    shapes = {}
    for number, shape in program.shapes.items():  # each after its prefix
        layer = layouts[shape.layout] = Layout(shape.layout.name, layouts[shape.layout.prefix])
        moved |= {
            cell: layer.add(cell.name, cell.kind)
            for cell in shape.layout.cells
            if cell.shared or cell in needed
        }
        shapes[number] = evolve(shape, layout=layer)
    routines = {
        number: evolve(routine, layout=layouts[routine.layout], body=_Freed(routine, moved).body)
        for number, routine in program.routines.items()
    }
    return evolve(program, routines=routines, shapes=shapes)


def _seen_in_crossing(program: Code) -> set[Cell]:
    """Whether an object can cross to another process depends on all that it holds."""
    shapes = program.shapes.values() if program.has_processes else ()
    classes = [shape for shape in shapes if shape.module.is_class and not shape.module.is_process]
    return {cell for shape in classes for cell in shape.layout.cells if cell.kind in ("reference", "closure")}


def _reached_from(program: Code, routine: Routine) -> set[Cell]:
    """The cells that a routine uses of other records than its own, and those that it takes the address of."""
    selves = (OWN, MAIN) if routine is program.main else (OWN,)
    own = {*selves, *[code.Register(number) for number, load in routine.loads.items() if load in selves]}
    found = set()
    for value in within([value for statement in walk(routine.body) for value in operands(statement)]):
        if type(value) is code.Field and value.record not in own:
            found.add(value.cell)
        elif type(value) is code.AddressOf and type(value.place) is code.Field:
            found.add(value.place.cell)
    return found


class _Freed:
    """`moved` has the new cell of each that stays one."""

    def __init__(self, routine: Routine, moved: dict[Cell, Cell]) -> None:
        opening, *rest = routine.body
        assert isinstance(opening, code.Open)
        self.moved = moved
        self.temps = {cell: value for cell, value in opening.values.items() if cell not in moved}
        self.shorthands: dict[Expression, Expression] = {}
        rest = self._statements(rest)
        values = {moved[cell]: value for cell, value in opening.values.items() if cell in moved}
        starts = [
            code.Assign(temp, empty(temp.kind))
            for cell, temp in self.temps.items()
            if cell not in opening.values and isinstance(temp, Temp)
        ]
        self.body = [code.Open(values, opening.failure), *starts, *rest]

    def _statements(self, statements: list[Statement]) -> list[Statement]:
        kept = []
        for statement in statements:
            match statement := with_operands(statement, self._value):
                case code.Assign(Temp(shorthand=True) as shorthand, Temp() as meant):
                    self.shorthands[shorthand] = meant
                case _:
                    kept.append(with_branches(statement, list(map(self._statements, branches(statement)))))
        return kept

    def _value(self, value: Expression) -> Expression:
        if type(value) is not code.Field:
            return self.shorthands.get(value, value) if type(value) is Temp else value
        if cell := self.moved.get(value.cell):
            return code.Field(value.record, cell)
        if value.cell not in self.temps:
            self.temps[value.cell] = Temp(value.kind, value.cell.name, variable=True)
        return self.temps[value.cell]
