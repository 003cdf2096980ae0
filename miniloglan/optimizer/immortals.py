"""A reference to an object that cannot die is none only if it is the address of none, so nothing need be
loaded.

    if is none(t) then error(no object)    =>    if t is none then error(no object)
"""

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.code import Code, Expression, Statement
from miniloglan.ir.primitives import primitives
from miniloglan.ir.traversal import rewritten, walk, with_bodies, with_operands
from miniloglan.optimizer.stack_tests import call_graph


def compare_addresses(program: Code) -> Code:
    if not program.dialect.has_objects:
        return program
    mortal = {layer for number in _mortal(program) for layer in program.shapes[number].module.chain}

    def by_address(value: Expression) -> Expression:
        if type(value) is not code.Apply or value.primitive.name not in ("is none", "same"):
            return value
        count = len(value.primitive.takes)
        layers = [
            program.shapes[int(each.value)].module
            for each in value.arguments[count:]
            if type(each) is code.Const
        ]
        if not layers or not mortal.isdisjoint(layers):
            return value
        return code.Apply(primitives(program.dialect)["is"], (*value.arguments[:count], code.NO_OBJECT)[:2])

    def sequence(statements: list[Statement]) -> list[Statement]:
        return [with_operands(each, by_address) if type(each) is code.If else each for each in statements]

    return with_bodies(program, lambda routine: rewritten(routine.body, sequence))


def _mortal(program: Code) -> set[int]:
    """A coroutine that is killed takes with it the objects that it is generating."""
    found = {number for number, shape in program.shapes.items() if shape.is_mortal}
    if any(program.shapes[number].is_coroutine for number in found):
        leaving = [n for n, each in program.routines.items() if code.Transfer in map(type, walk(each.body))]
        found |= program.shapes.keys() & graph.reaching(leaving, call_graph(program))
    return found
