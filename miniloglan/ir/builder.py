"""The means of writing lowered code: statements in order, temporaries and labels. It knows no language."""

from collections.abc import Iterator
from contextlib import contextmanager

from miniloglan.base.dialect import Dialect
from miniloglan.ir import code
from miniloglan.ir.code import Const, Expression, Label, Statement, Temp
from miniloglan.ir.primitives import Primitive, primitives
from miniloglan.ir.traversal import name_of

# Python and C compilers both limit how deep an expression may be.
_DEEPEST_EXPRESSION = 12
_SIMPLE = (Const, Temp, code.Known, code.Register)


class Builder:
    """`used` has the labels that something leaves."""

    def __init__(self, dialect: Dialect) -> None:
        self.primitives = primitives(dialect)
        self.statements: list[Statement] = []
        self.used: set[Label] = set()

    def emit(self, statement: Statement) -> None:
        self.statements.append(statement)

    def assign(self, target: code.Place, value: Expression) -> None:
        self.statements.append(code.Assign(target, value))

    @contextmanager
    def into(self, statements: list[Statement]) -> Iterator[list[Statement]]:
        outer, self.statements = self.statements, statements
        yield statements
        self.statements = outer

    @contextmanager
    def when(self, condition: Expression, check: bool = False) -> Iterator[code.If]:
        self.emit(choice := code.If(condition, [], [], check))
        with self.into(choice.then):
            yield choice

    @contextmanager
    def block(self, repeats: bool = False, site: int = code.HIDDEN) -> Iterator[Label]:
        label = Label()
        with self.into([]) as body:
            yield label
        self.statements += [code.Block(label, body, repeats, site)] if repeats or label in self.used else body

    def leave(self, label: Label) -> None:
        self.used.add(label)
        self.emit(code.Leave(label))

    def leave_if(self, condition: Expression, label: Label) -> None:
        self.used.add(label)
        self.emit(code.If(condition, [code.Leave(label)]))

    def copy(self, value: Expression) -> Temp:
        self.assign(temp := Temp(value.kind), value)
        return temp

    def variable(self, name: str, value: Expression) -> Temp:
        self.assign(temp := Temp(value.kind, name, variable=True), value)
        return temp

    def simple(self, value: Expression) -> Expression:
        """A value that does not change while it is used, in a form that is cheap to write twice."""
        if isinstance(value, _SIMPLE):
            return value
        self.assign(temp := Temp(value.kind, shorthand=True), value)
        return temp

    def pinned(self, value: Expression) -> Expression:
        """The value as it is now, whatever is assigned later."""
        may_change = (
            value.variable or value.shorthand if type(value) is Temp else not isinstance(value, _SIMPLE)
        )
        return self.copy(value) if may_change else value

    def apply(self, name: str, *arguments: Expression) -> Expression:
        """A primitive that has a value and cannot fail."""
        primitive = self.primitives[name]
        if not primitive.pure:
            return self.do(name, *arguments)
        arguments = self._prepared(primitive, arguments)
        depth = 1 + max([each.depth for each in arguments if type(each) is code.Apply], default=0)
        value = code.Apply(primitive, arguments, depth)
        return self.copy(value) if depth >= _DEEPEST_EXPRESSION else value

    def do(self, name: str, *arguments: Expression, failure: list[Statement] | None = None) -> Expression:
        primitive = self.primitives[name]
        target = Temp(primitive.result) if primitive.result else None
        self.emit(code.Do(primitive, target, self._prepared(primitive, arguments), failure or []))
        return target or code.NO_OBJECT

    def _prepared(self, primitive: Primitive, arguments: tuple[Expression, ...]) -> tuple[Expression, ...]:
        if not (repeated := primitive.repeated):
            return arguments
        return tuple([self.simple(each) if at in repeated else each for at, each in enumerate(arguments)])

    def negated(self, condition: Expression) -> Expression:
        if isinstance(condition, code.Apply) and name_of(condition) == "not":
            return condition.arguments[0]
        return self.apply("not", condition)
