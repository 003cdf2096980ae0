"""Copies a Mini-LOGLAN tree. Each rewriting of this package overrides the places where it differs."""

from collections.abc import Callable
from typing import Any

from miniloglan.syntax import tree

Statements = tuple[tree.Statement, ...]
Expressions = tuple[tree.Expression, ...]


class Rewriter:
    """Spans are kept, so a copy's errors point at the source. Labels and types hold no names to rewrite."""

    def name(self, node: tree.Name) -> tree.Name:
        """A name, where it is declared or used."""
        return node

    def use(self, node: tree.Name) -> tree.Expression:
        """A name as an expression."""
        return self.name(node)

    def module(self, node: tree.Module) -> tree.Module:
        return self.contents(node, self.head(node), node.prefix and self.name(node.prefix))

    def head(self, node: tree.Module) -> tree.Name | None:
        """The module's name, which belongs to the module around it."""
        return self.name(node.name) if node.name and node.kind != "block" else node.name

    def contents(self, node: tree.Module, name: tree.Name | None, prefix: tree.Name | None) -> tree.Module:
        parameters = tuple([self.group(group) for group in node.parameters])
        declarations = tuple([self.declaration(each) for each in node.declarations])
        body = self.statements(node.body)
        return tree.Module(
            node.kind, name, prefix, parameters, node.result, declarations, body, span=node.span
        )

    def group(self, node: tree.Group) -> tree.Group:
        return tree.Group(tuple([self.name(name) for name in node.names]), node.type, node.mode)

    def declaration(self, node: tree.Declaration) -> tree.Declaration:
        if isinstance(node, tree.Module):
            return self.module(node)
        if isinstance(node, tree.Variables):
            return tree.Variables(tuple([self.group(group) for group in node.groups]))
        assert isinstance(node, tree.Constants)
        pairs = [tree.Definition(self.name(one.name), self.expression(one.value)) for one in node.definitions]
        return tree.Constants(tuple(pairs))

    def statements(self, nodes: Statements) -> Statements:
        return tuple([new for node in nodes for new in self.statement(node)])

    def statement(self, node: tree.Statement) -> Statements:
        """What stands in the statement's place."""
        return (_COPIES[type(node)](self, node),)

    def expressions(self, nodes: Expressions) -> Expressions:
        return tuple([self.expression(node) for node in nodes])

    def expression(self, node: tree.Expression) -> tree.Expression:
        copy: tree.Expression = _COPIES[type(node)](self, node)
        return copy


_COPIES: dict[type, Callable[[Rewriter, Any], Any]] = {
    tree.Name: lambda by, node: by.use(node),
    tree.Literal: lambda by, node: node,
    tree.Parenthesized: lambda by, node: tree.Parenthesized(by.expression(node.inner), span=node.span),
    tree.Unary: lambda by, node: tree.Unary(node.operator, by.expression(node.operand), span=node.span),
    tree.Operation: lambda by, node: tree.Operation(
        by.expressions(node.operands), node.operators, span=node.span
    ),
    tree.Apply: lambda by, node: tree.Apply(
        by.expression(node.target), by.expressions(node.arguments), span=node.span
    ),
    tree.Assignment: lambda by, node: tree.Assignment(
        by.expressions(node.targets), by.expression(node.value), span=node.span
    ),
    tree.Call: lambda by, node: tree.Call(
        by.expression(node.target), by.expressions(node.arguments), span=node.span
    ),
    tree.NewStatement: lambda by, node: tree.NewStatement(
        tree.New(by.name(node.new.name), span=node.new.span), node.label, span=node.span
    ),
    tree.If: lambda by, node: tree.If(
        by.expression(node.condition), by.statements(node.then), by.statements(node.otherwise), span=node.span
    ),
    tree.While: lambda by, node: tree.While(
        by.expression(node.condition), by.statements(node.body), span=node.span
    ),
    tree.For: lambda by, node: tree.For(
        by.name(node.variable),
        by.expression(node.first),
        by.expression(node.last),
        by.statements(node.body),
        node.downward,
        span=node.span,
    ),
    tree.Dim: lambda by, node: tree.Dim(
        by.expression(node.target), by.expression(node.lower), by.expression(node.upper), span=node.span
    ),
    tree.Command: lambda by, node: tree.Command(node.word, by.expressions(node.arguments), span=node.span),
    tree.Module: lambda by, node: by.module(node),
}


def is_inner(node: tree.Node) -> bool:
    return isinstance(node, tree.Command) and node.word == "inner"


def way_to_inner(nodes: Statements) -> list[tree.Statement]:
    """The statements around a main part's `inner`, and last that itself. Empty if it has none."""
    for node in nodes:
        if is_inner(node):
            return [node]
        if way := way_to_inner(tree.statements_in(node)):
            return [node, *way]
    return []
