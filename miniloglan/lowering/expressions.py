"""Expressions. Operands go from left to right, so one is pinned where a later one calls something."""

from collections.abc import Sequence
from contextlib import suppress

from miniloglan.base.faults import Failed, Fault
from miniloglan.base.source import Span
from miniloglan.base.values import Value, binary
from miniloglan.ir import code
from miniloglan.ir.code import Const, Expression, Statement, Temp, empty
from miniloglan.lowering.builder import FALSE, TRUE, Tables
from miniloglan.lowering.places import Places, Target
from miniloglan.semantics import types
from miniloglan.semantics.analysis import last_name
from miniloglan.semantics.expressions import LOGICAL, operator_types
from miniloglan.semantics.modules import Constant, Module, Variable, declaring_module
from miniloglan.semantics.types import INTEGER, REAL, Type
from miniloglan.syntax import tree

_DIVISIONS = ("/", "div", "mod")


class Expressions(Places):
    def __init__(self, tables: Tables, module: Module) -> None:
        super().__init__(tables, module)
        self._acts: dict[tree.Node, bool] = {}

    def called(self, node: tree.Node) -> Expression:
        """The value of a call or a `new`."""
        raise NotImplementedError

    def acts(self, node: tree.Node) -> bool:
        """Whether a variable can change while this is evaluated. A handler goes on after a division."""
        if node not in self._acts:
            divides = isinstance(node, tree.Operation) and not set(_DIVISIONS).isdisjoint(node.operators)
            self._acts[node] = (
                isinstance(node, tree.New)
                or isinstance(self.analysis.calls.get(node), types.Header)
                or (divides and "numerror" in self.plan.handled)
                or any(map(self.acts, tree.children(node)))
            )
        return self._acts[node]

    def acting_after(self, nodes: Sequence[tree.Node]) -> list[bool]:
        """For each node, whether a later one acts."""
        last = max([index for index, node in enumerate(nodes) if self.acts(node)], default=0)
        return [index < last for index in range(len(nodes))]

    def values(self, nodes: Sequence[tree.Expression], wanted: Sequence[Type]) -> list[Expression]:
        return [
            (self.pinned if pin else self.simple)(self.value_as(node, type))
            for node, type, pin in zip(nodes, wanted, self.acting_after(nodes), strict=True)
        ]

    def value_as(self, node: tree.Expression, wanted: Type) -> Expression:
        return self.converted(self.value(node), self.analysis.types[node], wanted, node.span)

    def value(self, node: tree.Expression) -> Expression:
        if node in self.analysis.calls or isinstance(node, tree.New):
            return self.called(node)
        match node:
            case tree.Literal(kind, value):
                return code.NO_OBJECT if kind == "none" else self.constant(value)
            case tree.Parenthesized(inner):
                return self.value(inner)
            case tree.Name() if isinstance(constant := self.analysis.meaning(node), Constant):
                return self.constant(self.analysis.constants[constant])
            case tree.Unary():
                return self._unary(node)
            case tree.Operation(_, operators):
                return self._class_test(node) if operators[0] in ("is", "in") else self._operation(node)
            case tree.This(name):
                layer = self.class_named(name)
                return self.record(next(each for each in self.text.outward() if each.has_layer(layer)), layer)
            case tree.Qua(operand, name):
                reference = self.simple(self.value(operand))
                with self.when(self.negated(self.is_in(reference, self.class_named(name)))):
                    self.check(self.apply("is none", reference), Fault.NO_OBJECT, node.span)
                    self.fail(Fault.IMPROPER_QUA, node.span)
                return reference
        return self.target(node).locate()

    def constant(self, value: Value) -> Const:
        if isinstance(value, str):
            return self.string(value)
        return Const(
            value, "boolean" if type(value) is bool else "real" if type(value) is float else "integer"
        )

    def class_named(self, name: tree.Expression) -> Module:
        meant = self.analysis.meaning(name)
        assert isinstance(meant, Module)
        return meant

    def holder(self, node: tree.Expression, pin: bool = False) -> Expression:
        """The record in which a name is declared. After a dot it is yet to be checked."""
        if isinstance(node, tree.Attribute):
            return (self.pinned if pin else self.simple)(self.value(node.owner))
        assert isinstance(node, tree.Name)
        use = self.analysis.bindings[node]
        declarer = declaring_module(use.declaration)
        assert use.minmod and declarer
        return self.record(use.minmod, declarer)

    def target(self, node: tree.Expression, pin: bool = False) -> Target:
        """A variable or an element. With `pin` it stays the same place, whatever is assigned later."""
        if last_name(node):
            variable = self.analysis.meaning(node)
            assert isinstance(variable, Variable)
            return self.variable(
                variable, self.holder(node, pin), node.span, isinstance(node, tree.Attribute)
            )
        assert isinstance(node, tree.Apply)
        array, type = self.value(node.target), self.analysis.types[node.target]
        for index_node in node.arguments:
            assert isinstance(type, types.Array)
            array = (self.pinned if pin or self.acts(index_node) else self.simple)(array)
            index = (self.pinned if pin else self.simple)(self.value_as(index_node, INTEGER))
            found, type = self.element(array, index, type.element, node.span), type.element
            if index_node is not node.arguments[-1]:
                array = found.locate()
        return found

    def _unary(self, node: tree.Unary) -> Expression:
        operand = self.value(node.operand)
        if node.operator != "-":
            return self.negated(operand) if node.operator == "not" else operand
        if isinstance(operand, Const) and operand.value >= 0:
            return Const(-operand.value, operand.kind)
        return self.checked("negate real" if operand.kind == "real" else "negate", node.span, operand)

    def _class_test(self, node: tree.Operation) -> Expression:
        reference, named = self.simple(self.value(node.operands[0])), node.operands[1]
        if isinstance(named, tree.TypeName):  # no object is exactly a coroutine, and none is a process
            if node.operators[0] == "is":
                return FALSE
            if named.base == "process":
                return self.apply("is none", reference)
            return self.negated(self.misfits(reference, types.COROUTINE, None))
        layer = self.class_named(named)
        if node.operators[0] == "in":
            return self.negated(
                self.misfits(reference, types.Instance(layer), None)
            )  # none is in every class
        return self.apply("=", self.apply("id", reference), Const(self.plan.numbers[layer]))

    def _operation(self, node: tree.Operation) -> Expression:
        first = node.operands[0]
        left, type = self.value(first), self.analysis.types[first]
        for symbol, operand in zip(node.operators, node.operands[1:], strict=True):
            found = operator_types(symbol, type, self.analysis.types[operand])
            assert found
            if symbol in ("andif", "orif") or (symbol in LOGICAL and self.dialect.stops_early):
                left = self._conditional(symbol.removesuffix("if"), left, operand)
                continue
            left = self.converted(left, type, found[0], first.span)
            left = self.pinned(left) if self.acts(operand) else left
            right = self.value_as(operand, found[0])
            left, type = self._binary(symbol, left, right, found[0], first.span.to(operand.span)), found[1]
        return left

    def _conditional(self, symbol: str, left: Expression, operand: tree.Expression) -> Expression:
        with self.into(statements := list[Statement]()):
            right = self.value(operand)
        if not statements:
            return self.apply(symbol, left, right)
        result = Temp("boolean")
        evaluated = [*statements, code.Assign(result, right)]
        decided: list[Statement] = [code.Assign(result, FALSE if symbol == "and" else TRUE)]
        self.emit(code.If(left, evaluated, decided) if symbol == "and" else code.If(left, decided, evaluated))
        return result

    def _binary(self, symbol: str, left: Expression, right: Expression, type: Type, span: Span) -> Expression:
        if type == types.REFERENCE:
            same = self._same(left, right)
            return same if symbol == "=" else self.negated(same)
        if (
            type == INTEGER
            and isinstance(left, Const)
            and isinstance(right, Const)
            and symbol in ("+", "-", "*")
        ):
            with suppress(Failed):  # an overflow is left for the run to report
                return self.constant(binary(symbol, left.value, right.value, self.dialect))
        name = f"{symbol} real" if type == REAL and symbol in ("+", "-", "*", "/") else symbol
        if symbol not in _DIVISIONS or (isinstance(right, Const) and right.value):
            return self.checked(name, span, left, right)
        right, result = self.simple(right), Temp(right.kind)
        with self.when(self.apply("=", right, empty(right.kind))) as choice:
            self.assign(result, empty(right.kind))
            self.fail(Fault.DIVISION_BY_ZERO, span, goes_on=True)
        with self.into(choice.otherwise if code.falls_through(choice.then) else self.out):
            self.assign(result, self.checked(name, span, left, right))
        return result

    def _same(self, left: Expression, right: Expression) -> Expression:
        """Every dead reference is none."""
        if code.NO_OBJECT in (left, right):
            return self.apply("is none", right if left is code.NO_OBJECT else left)
        return self.apply("same", left, right)
