"""Shrinks a program while it keeps some property, such as making two engines disagree.

It tries one small change after another, larger parts first, and keeps each that leaves a proper program with
the property. It ends when no single change gives a smaller one.
"""

from collections.abc import Callable, Iterator
from typing import Any

from attrs import evolve, fields

from miniloglan.diagnostics import Refused
from miniloglan.program import Program, checked
from miniloglan.semantics.analysis import Analysis
from miniloglan.syntax import tree
from miniloglan.syntax.printer import to_text

# What stands in the place of each of some nodes: nothing, one node, or several statements.
Change = dict[tree.Node, tuple[tree.Node, ...]]
Changes = Callable[[tree.Node, Analysis], Iterator[Change]]
_SIMPLEST = {
    "integer": tree.Literal("integer", 1),
    "real": tree.Literal("integer", 1),
    "boolean": tree.Literal("boolean", True),
    "string": tree.Literal("string", ""),
}


def shrink(program: Program, keeps: Callable[[Program], bool]) -> str:
    """The source of a Mini-LOGLAN program that `keeps` is true of, as it is of `program`."""
    while True:
        before = program
        for changes_of in _removals, _unwrappings, _simplifications:
            program = _sweep(program, changes_of, keeps)
        if program is before:
            return to_text(program.syntax)


def _sweep(program: Program, changes_of: Changes, keeps: Callable[[Program], bool]) -> Program:
    """Visits the nodes from the outside in, and goes on from the same position after a change."""
    nodes, position = _parts(program), 0
    while position < len(nodes):
        for change in changes_of(nodes[position], program.analysis):
            try:
                smaller = checked(evolve(program.syntax, main=_changed(program.syntax.main, change)[0]))
            except Refused:
                continue
            if _size(smaller) < _size(program) and keeps(smaller):
                program, nodes = smaller, _parts(smaller)
                break
        else:
            position += 1
    return program


def _parts(program: Program) -> list[tree.Node]:
    return list(tree.walk(program.syntax.main))


def _size(program: Program) -> int:
    layers = sum(len(module.chain) for module in program.analysis.modules.values())
    return layers + sum(1 if isinstance(node, tree.Literal) else 2 for node in _parts(program))


def _changed(node: tree.Node, change: Change) -> tuple[Any, ...]:
    if node in change:
        rest = {old: new for old, new in change.items() if old is not node}
        return tuple([each for new in change[node] for each in _changed(new, rest)])
    new: dict[str, Any] = {}
    for field in fields(type(node)) if not isinstance(node, tree.Name | tree.Literal) else ():
        old = getattr(node, field.name)
        if isinstance(old, tree.Node):
            value: Any = next(iter(_changed(old, change)), None)
        elif isinstance(old, tuple) and old and isinstance(old[0], tree.Node):
            value = tuple([each for part in old for each in _changed(part, change)])
        else:
            continue
        if value != old:
            new[field.name] = value
    node = evolve(node, **new) if new else node
    if isinstance(node, tree.Apply) and not node.arguments:
        return (node.target,)
    emptied = isinstance(node, tree.Variables | tree.Constants) and not tree.children(node)
    return () if emptied or (isinstance(node, tree.Group) and "names" in new and not node.names) else (node,)


def _removals(node: tree.Node, analysis: Analysis) -> Iterator[Change]:
    """Runs of statements, and declarations together with the statements that use them."""
    for part in "body", "then", "otherwise":
        statements = getattr(node, part, ())
        size = len(statements)
        while size:
            for start in range(0, len(statements), size):
                yield dict.fromkeys(statements[start : start + size], ())
            size //= 2
    if isinstance(node, tree.Module):
        for declaration in node.declarations:
            names = [each.name for each in [declaration] if isinstance(each, tree.Module) and each.name]
            if names:
                yield {declaration: ()} | _without_uses(names[0], analysis)
            for each in tree.children(declaration) if not names else ():
                for name in each.names if isinstance(each, tree.Group) else ():
                    yield {name: ()} | _without_uses(name, analysis)
                if isinstance(each, tree.Definition):
                    yield {each: ()} | _without_uses(each.name, analysis)


def _uses_of(name: tree.Name, analysis: Analysis) -> set[tree.Node]:
    return {use for use, binding in analysis.bindings.items() if binding.declaration.name is name}


def _without_uses(name: tree.Name, analysis: Analysis) -> Change:
    """Drops each simple statement that uses a name, and the name as a prefix."""
    uses = _uses_of(name, analysis)
    change: Change = {}
    for node in tree.walk(analysis.syntax.main) if uses else ():
        if isinstance(node, tree.Module) and node.prefix and node.prefix in uses:
            change[node.prefix] = ()
        elif isinstance(node, tree.Assignment | tree.Call | tree.NewStatement | tree.Dim | tree.Command):
            change.update({} if uses.isdisjoint(tree.walk(node)) else {node: ()})
    return change


def _unwrappings(node: tree.Node, analysis: Analysis) -> Iterator[Change]:
    """Takes away what is around some statements or declarations."""
    if isinstance(node, tree.If):
        yield {node: node.then}
        yield {node: node.otherwise}
    elif isinstance(node, tree.While | tree.For):
        yield {node: node.body}
    elif isinstance(node, tree.Module):
        if node.prefix:
            yield {node.prefix: ()}
            if grandparent := analysis.modules[node].chain[-2].node.prefix:
                yield {node.prefix: (evolve(grandparent),)}
        for inner in (*node.declarations, *node.body):
            if isinstance(inner, tree.Module):
                yield from _dissolutions(inner, node, analysis)
        yield from _without_parameters(node, analysis)


def _dissolutions(inner: tree.Module, outer: tree.Module, analysis: Analysis) -> Iterator[Change]:
    """A block's text moves into the module around it; a routine or class becomes a block where it is run."""
    if inner.kind == "block":
        declarations = outer.declarations + inner.declarations
        yield {outer: (evolve(outer, declarations=declarations),), inner: inner.body}
        return
    assert inner.name
    uses = _uses_of(inner.name, analysis)
    for node in tree.walk(outer) if len(uses) == 1 else ():
        if isinstance(node, tree.Statement) and not tree.statements_in(node) and uses & set(tree.walk(node)):
            if node is not inner and node not in tree.walk(inner):
                block = evolve(inner, kind="block", parameters=(), result=None)
                yield {inner: (), node: (block,)}
            return


def _without_parameters(routine: tree.Module, analysis: Analysis) -> Iterator[Change]:
    if not (routine.name and routine.parameters):
        return
    uses = _uses_of(routine.name, analysis)
    calls = [
        node
        for node in tree.walk(analysis.syntax.main)
        if isinstance(node, tree.Call | tree.Apply) and node.target in uses
    ]
    for position, name in enumerate([name for group in routine.parameters for name in group.names]):
        yield {name: ()} | _without_uses(name, analysis) | {call.arguments[position]: () for call in calls}


def _simplifications(node: tree.Node, analysis: Analysis) -> Iterator[Change]:
    """Fewer items to print, and simpler values."""
    values: tuple[tree.Expression, ...] = ()
    match node:
        case tree.Command("print", items):
            for item in items if len(items) > 1 else ():
                yield {item: ()}
            values = items
        case tree.Assignment(value=value) | tree.If(value) | tree.Unary(operand=value):
            values = (value,)
        case tree.For(_, first, last) | tree.Dim(_, first, last):
            values = first, last
        case tree.Operation(operands) | tree.Call(arguments=operands) | tree.Apply(arguments=operands):
            values = operands
        case tree.Parenthesized(inner):
            yield {node: (inner,)}
    for value in values:
        simplest = _SIMPLEST.get(str(analysis.types.get(value)))
        if simplest and not isinstance(value, tree.Literal):
            yield {value: (evolve(simplest, span=value.span),)}
        for operand in value.arguments if isinstance(value, tree.Apply) else tree.children(value):
            yield {value: (operand,)}
