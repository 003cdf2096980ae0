"""The means of writing lowered code: statements in order, temporaries, and the program's tables."""

from collections.abc import Iterator
from contextlib import contextmanager

from attrs import frozen

from miniloglan.base.faults import Activation
from miniloglan.base.source import NOWHERE, Span
from miniloglan.ir import code
from miniloglan.ir.code import Const, Expression, Label, Statement, Temp
from miniloglan.ir.layout import FIRST_MODULE
from miniloglan.ir.primitives import primitives
from miniloglan.lowering.plan import Plan
from miniloglan.semantics.modules import Module, Signal
from miniloglan.syntax import tree

# Python and C compilers both limit how deep an expression may be.
_DEEPEST_EXPRESSION = 12

TRUE, FALSE = Const(True, "boolean"), Const(False, "boolean")


@frozen
class TextOf:
    """The whole text of a layer, or one `part` of it."""

    layer: Module
    part: tuple[tree.Statement, ...] = ()


# What a routine runs: all layers of a module, some text on its own, or the search for a handler.
Subject = Module | TextOf | Signal


class Tables:
    """What the routines of a program share. `wanted` grows as they call one another."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.wanted: list[Subject] = []
        self.sites = {Activation("", NOWHERE): code.HIDDEN}
        self.strings = {b"": 0}
        self._numbers: dict[Subject, int] = {}

    def routine(self, subject: Subject) -> int:
        if subject not in self._numbers:
            spare = FIRST_MODULE + len(self.plan.numbers) + len(self.wanted)
            self._numbers[subject] = self.plan.numbers[subject] if isinstance(subject, Module) else spare
            self.wanted.append(subject)
        return self._numbers[subject]


class Builder:
    """`module` is what the routine runs, and `text` the layer of it that is being lowered."""

    def __init__(self, tables: Tables, module: Module) -> None:
        self.tables = tables
        self.plan = tables.plan
        self.analysis = self.plan.analysis
        self.dialect = self.analysis.dialect
        self.primitives = primitives(self.dialect)
        self.module = self.text = module
        self.out: list[Statement] = []
        # Whether every way to this place has tested the stack. An activation's depth never changes.
        self.stack_is_tested = False

    def emit(self, statement: Statement) -> None:
        self.out.append(statement)

    def assign(self, target: code.Place, value: Expression) -> None:
        self.emit(code.Assign(target, value))

    @contextmanager
    def into(self, statements: list[Statement]) -> Iterator[None]:
        outer, self.out = (self.out, self.stack_is_tested), statements
        yield
        self.out, self.stack_is_tested = outer

    @contextmanager
    def when(self, condition: Expression) -> Iterator[code.If]:
        self.emit(choice := code.If(condition, []))
        with self.into(choice.then):
            yield choice

    @contextmanager
    def block(self, repeats: bool = False) -> Iterator[Label]:
        block = code.Block(Label(), [], repeats)
        with self.into(block.body):
            yield block.label
            tested = self.stack_is_tested
        if repeats or block.label.used:
            self.emit(block)
        else:
            self.out += block.body
            self.stack_is_tested = tested

    def leave(self, label: Label) -> None:
        label.used = True
        self.emit(code.Leave(label))

    def copy(self, value: Expression) -> Temp:
        self.assign(temp := Temp(value.kind), value)
        return temp

    def simple(self, value: Expression) -> Expression:
        """The same value, cheap to write twice."""
        return value if isinstance(value, Const | Temp | code.Known | code.Register) else self.copy(value)

    def pinned(self, value: Expression) -> Expression:
        """The value as it is now, whatever is assigned later."""
        return self.copy(value) if isinstance(value, Temp) and value.variable else self.simple(value)

    def apply(self, name: str, *arguments: Expression) -> Expression:
        """A primitive that has a value and cannot fail."""
        primitive = self.primitives[name]
        if not primitive.pure:
            return self.do(name, *arguments)
        arguments = self._prepared(name, arguments)
        depth = 1 + max([each.depth for each in arguments if isinstance(each, code.Apply)], default=0)
        value = code.Apply(primitive, arguments, depth)
        return self.copy(value) if depth >= _DEEPEST_EXPRESSION else value

    def do(self, name: str, *arguments: Expression, failure: list[Statement] | None = None) -> Expression:
        primitive = self.primitives[name]
        target = Temp(primitive.result) if primitive.result else None
        self.emit(code.Do(primitive, target, self._prepared(name, arguments), failure or []))
        return target or code.NO_OBJECT

    def _prepared(self, name: str, arguments: tuple[Expression, ...]) -> tuple[Expression, ...]:
        repeats = self.primitives[name].repeats
        return tuple([self.simple(each) if repeats(index) else each for index, each in enumerate(arguments)])

    def negated(self, condition: Expression) -> Expression:
        if isinstance(condition, code.Apply) and condition.primitive.name == "not":
            return condition.arguments[0]
        return self.apply("not", condition)

    def site(self, span: Span | None) -> int:
        if span is None:
            return code.HIDDEN
        sites = self.tables.sites
        return sites.setdefault(Activation(self.text.name.text, span), len(sites))

    def string(self, text: str) -> Const:
        strings = self.tables.strings
        return Const(strings.setdefault(text.encode("utf-8", "surrogateescape"), len(strings)))
