"""Unrolls DLSP where it always takes the same way.

D[2] := DLSP(D[4], 3)    =>    D[2] := M[D[4]+DLS]
"""

from attrs import evolve

from miniloglan.ir import code
from miniloglan.ir.code import Code, Expression, Routine, Shape
from miniloglan.ir.primitives import primitives
from miniloglan.ir.traversal import changed, name_of, with_values
from miniloglan.semantics.types import TYPE

# A longer walk is left to DLSP's loop.
_LONGEST_UNROLLED = 8


def unroll(program: Code) -> Code:
    known: dict[int, int | None] = {}

    def hops(layer: int) -> int | None:
        """How many static links DLSP follows from a record seen as this layer, if that is always the same."""
        if layer not in known:
            known[layer] = None  # recursive prefixing comes back here
            shape = program.shapes[layer]
            instances = [each for each in range(layer, shape.last_extension + 1) if each in program.routines]
            counts = {hops_from(program.shapes[each], shape.depth) for each in instances}
            known[layer] = counts.pop() if len(counts) == 1 else None
        return known[layer]

    def hops_from(shape: Shape, depth: int) -> int | None:
        total = 1
        for _ in range(shape.distances[depth] - 1):
            if (further := hops(shape.enclosing)) is None:
                return None
            total, shape = total + further, program.shapes[shape.enclosing]
        return total

    def unrolled(value: Expression) -> Expression:
        if not (isinstance(value, code.Apply) and name_of(value) == "DLSP"):
            return value
        record, layer = value.arguments
        assert isinstance(layer, code.Const)
        if (count := hops(int(layer.value))) is None or count > _LONGEST_UNROLLED:
            return value
        for _ in range(count):
            record = (
                code.LINK if record is code.OWN else code.Apply(primitives(program.dialect)["DLS"], (record,))
            )
        return record

    # A body walks only to find a formal type.
    walks = any(each.type == TYPE for shape in program.shapes.values() for each in shape.module.variables)

    def routine_unrolled(routine: Routine) -> Routine:
        loads = {number: changed(load, unrolled) for number, load in routine.loads.items()}
        body = with_values(routine.body, unrolled) if walks else routine.body
        return (
            routine
            if body is routine.body and loads == routine.loads
            else evolve(routine, loads=loads, body=body)
        )

    return evolve(
        program, routines={number: routine_unrolled(each) for number, each in program.routines.items()}
    )
