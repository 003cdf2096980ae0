"""A routine loads only the registers that it still uses, and needs no record if it never looks at its own.

D[2] := MDL
y := x * x    =>    y := x * x
"""

from attrs import evolve

from miniloglan.ir import code
from miniloglan.ir.code import Code, Routine
from miniloglan.ir.traversal import operands, walk, within


def drop_unused(program: Code) -> Code:
    return evolve(
        program, routines={number: _trimmed(program, each) for number, each in program.routines.items()}
    )


def _trimmed(program: Code, routine: Routine) -> Routine:
    values = within([value for statement in walk(routine.body) for value in operands(statement)])
    used: set[code.Expression] = {each for each in values if isinstance(each, code.Register | code.Known)}
    for number, load in reversed(routine.loads.items()):
        if code.Register(number) in used:
            used.update(within([load]))
    loads = {number: load for number, load in routine.loads.items() if code.Register(number) in used}
    return evolve(
        routine, loads=loads, needs_record=routine.on_heap or routine is program.main or code.OWN in used
    )
