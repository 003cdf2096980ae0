"""Gives each call of a function a statement of its own, so that the copy rule applies to it.

The report has no functions. `x := y + f(y)` becomes `t := y; t_2 := f(y); x := t + t_2`, in a block that
declares the temporaries. They keep the order of evaluation, and pin down which element an output argument is.
"""

from typing import Any

from attrs import evolve

from miniloglan.reference.declarations import Scope, formals, scope_in, variable
from miniloglan.reference.kinds import ARRAY, Kinds, header_of, name_and_arguments, type_text
from miniloglan.reference.renaming import Text
from miniloglan.reference.rewriting import Expressions, Statements
from miniloglan.syntax import tree


def callee_of(node: tree.Node, scope: Scope) -> tree.Module | tree.Header | None:
    """The procedure or function that a `call`, a name or a name with arguments calls."""
    name = node.target if isinstance(node, tree.Call | tree.Apply) else node
    meaning = scope.get(name.key) if isinstance(name, tree.Name) else None
    return header_of(meaning.node) if meaning else None


def flatten(node: tree.Statement, scope: Scope, text: Text) -> Statements:
    """The statements inside `node` are left as they are."""
    flattener = _Flattener(scope, text)
    if not flattener.is_needed(node):
        return (node,)
    flattener.statement(node)
    return (
        tree.Module("block", declarations=tuple(flattener.temporaries.values()), body=tuple(flattener.code)),
    )


class _Flattener:
    """Each method adds statements to `code`, and gives what is left: an expression without calls."""

    def __init__(self, scope: Scope, text: Text) -> None:
        self.scope, self.text = scope, text
        self.temporaries: dict[tree.Name, tree.Declaration] = {}
        self.code: list[tree.Statement] = []

    def is_needed(self, node: tree.Statement) -> bool:
        if isinstance(node, tree.Module | tree.NewStatement):
            return False
        if isinstance(node, tree.Call):
            return self._has_difficult_argument(node, node.arguments)
        nested = tree.statements_in(node)
        return any(self._calls(part) for part in tree.children(node) if part not in nested)

    def _calls(self, node: tree.Node) -> bool:
        return any(callee_of(each, self.scope) for each in tree.walk(node))

    def _has_difficult_argument(self, call: tree.Node, arguments: Expressions) -> bool:
        return any(
            isinstance(argument, tree.Apply) if group.mode == "output" else self._calls(argument)
            for group, argument in zip(self._formals(call), arguments, strict=True)
            if not isinstance(group.type, tree.Header)
        )

    def _formals(self, call: tree.Node) -> list[tree.Group]:
        callee = callee_of(call, self.scope)
        assert callee
        return formals(callee)

    def statement(self, node: tree.Statement) -> None:
        match node:
            case tree.Assignment((target,), value):
                node = evolve(node, targets=(self._place(target),), value=self._value(value))
            case tree.Call():
                node = evolve(node, arguments=self._arguments(node, node.arguments))
            case tree.If(condition):
                node = evolve(node, condition=self._value(condition))
            case tree.While(condition, body) if condition:
                going = self._saved(tree.Literal("boolean", True))
                node = tree.While(going, (*self._assigning(going, condition), tree.If(going, body)))
            case tree.For(_, first, last):
                node = evolve(node, first=self._saved(first), last=self._value(last))
            case tree.Dim(target, lower, upper):
                node = tree.Dim(self._place(target), self._saved(lower), self._value(upper))
            case tree.Command("print", items):
                node = tree.Command("print", tuple([self._saved(item) for item in items]))
            case tree.Command("read", targets):
                for target in targets:
                    place = self._place(target)
                    self.code.append(tree.Command("read", (place,)))
                return
        self.code.append(node)

    def _value(self, node: tree.Expression) -> tree.Expression:
        if not self._calls(node):
            return node
        if isinstance(node, tree.Parenthesized):
            return self._value(node.inner)
        if isinstance(node, tree.Unary):
            return tree.Unary(node.operator, self._value(node.operand))
        if isinstance(node, tree.Operation):
            return self._operation(node)
        name, arguments = name_and_arguments(node)
        if callee := callee_of(node, self.scope):
            given = self._arguments(node, arguments)
            call = tree.Apply(name, given, span=node.span) if given else name
            return self._temporary(call, type_text(callee.result))
        return self._place(node) if name.key in self.scope else tree.Apply(name, (self._value(arguments[0]),))

    def _operation(self, node: tree.Operation) -> tree.Expression:
        left = self._value(node.operands[0])
        for symbol, operand in zip(node.operators, node.operands[1:], strict=True):
            left = self._saved(left)
            if symbol in ("and", "or"):
                undecided = left if symbol == "and" else tree.Unary("not", left)
                self.code.append(tree.If(undecided, self._assigning(left, operand)))
            else:
                left = tree.Operation((left, self._value(operand)), (symbol,))
        return left

    def _place(self, node: tree.Expression) -> tree.Expression:
        """An element that no later statement can turn into another. Its bounds have been checked."""
        name, indices = name_and_arguments(node)
        place: tree.Expression = name
        row = self._saved(name) if indices else name
        for index in indices:
            place = tree.Apply(row, (self._saved(index),))
            row = self._saved(place)
        return place

    def _arguments(self, call: tree.Node, arguments: Expressions) -> Expressions:
        if not self._has_difficult_argument(call, arguments):
            return arguments
        return tuple(
            [
                argument
                if isinstance(group.type, tree.Header)
                else (self._place if group.mode == "output" else self._saved)(argument)
                for group, argument in zip(self._formals(call), arguments, strict=True)
            ]
        )

    def _assigning(self, target: tree.Expression, node: tree.Expression) -> Statements:
        """The code that computes a value, apart from the rest."""
        outer, self.code = self.code, []
        value = self._value(node)
        code, self.code = self.code, outer
        return (*code, tree.Assignment((target,), value))

    def _saved(self, node: tree.Expression) -> tree.Name:
        value = self._value(node)
        if isinstance(value, tree.Name) and value in self.temporaries:
            return value
        return self._temporary(value, Kinds(self.scope).type_of(value))

    def _temporary(self, value: tree.Expression, type: str) -> tree.Name:
        name = tree.Name(self.text.fresh("t"))
        base: Any = type.removeprefix(ARRAY * type.count(ARRAY))
        declaration = variable(name, tree.TypeName(base, type.count(ARRAY)))
        self.temporaries[name] = declaration
        self.scope = scope_in(tree.Module("block", declarations=(declaration,)), self.scope)
        self.code.append(tree.Assignment((name,), value))
        return name
