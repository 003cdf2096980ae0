"""Works out what is known before the run, and drops the branches and labels that are not taken.

    t := 10 - 1
    if 2 < 0 then error(negative step)    =>    a := 9
    a := t

Where `a andif b` has become one that needs no statement for `b`, it is made an expression.
"""

from contextlib import suppress

from miniloglan.base import values
from miniloglan.base.faults import Failed
from miniloglan.ir import code
from miniloglan.ir.code import FALSE, TRUE, Apply, Assign, Code, Const, Expression, Statement, Temp
from miniloglan.ir.primitives import primitives
from miniloglan.ir.traversal import (
    branches,
    falls_through,
    same_or_new,
    with_bodies,
    with_branches,
    with_operands,
)

_BINARY = frozenset("+ - * = =/= < <= > >=".split())


def fold(program: Code) -> Code:
    return with_bodies(program, lambda routine: _Folder(program).statements(routine.body))


class _Folder:
    def __init__(self, program: Code) -> None:
        self.dialect = program.dialect
        self.known: dict[Temp, Expression] = {}
        self.left: set[code.Label] = set()

    def statements(self, statements: list[Statement]) -> list[Statement]:
        kept: list[Statement] = []
        for statement in statements:
            kept += self._statement(with_operands(statement, self._value))
            if not falls_through(kept):
                break
        return same_or_new(statements, kept)

    def _statement(self, statement: Statement) -> list[Statement]:
        match statement:
            case Assign(target, value):
                if type(target) is Temp and target.shorthand and type(value) is Const:
                    self.known[target] = value
                    return []
                return [statement]
            case code.If(Const(holds), then, otherwise):
                return self.statements(then if holds else otherwise)
            case code.Do(primitive, Temp() as target, arguments):
                if isinstance(value := self._value(Apply(primitive, arguments)), Const):
                    self.known[target] = value
                    return []
            case code.Leave(label):
                self.left.add(label)
        match statement := with_branches(statement, list(map(self.statements, branches(statement)))):
            case code.Block(label, body, False) if label not in self.left:
                return body
            case code.If(left, [Assign(Temp(variable=False) as result, one)], [Assign(same, other)]) if (
                same is result
            ):
                if other is FALSE or one is TRUE:
                    name, right = ("and", one) if other is FALSE else ("or", other)
                    return [Assign(result, Apply(primitives(self.dialect)[name], (left, right)))]
        return [statement]

    def _value(self, value: Expression) -> Expression:
        if type(value) is not Apply:
            return self.known.get(value, value) if type(value) is Temp else value
        name = value.primitive.name
        match value.arguments:
            case (Const(left), Const(right)) if name in _BINARY:
                with suppress(Failed):  # an overflow is left for the run to report
                    result = values.binary(name, left, right, self.dialect)
                    assert not isinstance(result, str)
                    return Const(result, value.kind)
            case (Const(holds),) if name == "not":
                return FALSE if holds else TRUE
            case (Const(holds), other) | (other, Const(holds)) if name in ("and", "or"):
                return other if holds == (name == "and") else Const(holds, "boolean")
        return value
