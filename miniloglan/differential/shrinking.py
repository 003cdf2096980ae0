"""Shrinks a program while it keeps some property, such as making two engines disagree.

It tries one small change after another, larger parts first, and keeps each that leaves a proper program with
the property. It ends when no single change gives a smaller one.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from attrs import evolve, fields

from miniloglan.base.diagnostics import Refused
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
    "char": tree.Literal("char", ord("a")),
}
_SIMPLE_STATEMENT = tree.Assignment | tree.Call | tree.NewStatement | tree.Dim | tree.Command | tree.Raise


def shrink(program: Program, keeps: Callable[[Program], bool]) -> str:
    """The source of a program that `keeps` is true of, as it is of `program`."""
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
    return _mended(node) if new else (node,)


def _mended(node: tree.Node) -> tuple[tree.Node, ...]:
    """What is left of a node that has lost a part which it cannot be written without."""
    match node:
        case tree.Apply(target, ()):
            return (target,)
        case tree.Module(prefix=None, arguments=[_, *_]):
            return (evolve(node, arguments=()),)
        case tree.Case(_, (), otherwise):
            return otherwise
        case tree.Variables(()) | tree.Constants(()) | tree.Signals(()) | tree.Write((), False):
            return ()
        case tree.Group(()) | tree.Protection(_, ()) | tree.Command("enable" | "disable", ()):
            return ()
        case tree.MaskedReturn((), ()):
            return (tree.Command("return", span=node.span),)
    return (node,)


def _removals(node: tree.Node, analysis: Analysis) -> Iterator[Change]:
    """Runs of statements or handlers, and declarations together with the statements that use them."""
    for part in "body", "then", "otherwise", "branches", "handlers":
        statements = getattr(node, part, ())
        size = len(statements)
        while size:
            for start in range(0, len(statements), size):
                yield dict.fromkeys(statements[start : start + size], ())
            size //= 2
    if not isinstance(node, tree.Module):
        return
    if node.last_will:
        yield {node.last_will: ()}
    used = {binding.declaration.name for binding in analysis.bindings.values()}
    parts = [pair for declaration in node.declarations for pair in _declared(declaration)]
    if len(unused := [part for part, name in parts if name not in used]) > 1:
        yield dict.fromkeys(unused, ())
    for declared, name in parts:
        yield {declared: ()} | (_without_uses(name, analysis) if name else {})


def _declared(declaration: tree.Declaration) -> list[tuple[tree.Node, tree.Name | None]]:
    """The parts that can go by themselves, each with the name that it declares."""
    match declaration:
        case tree.Module(name=name):
            return [(declaration, name)]
        case tree.Variables(groups):
            return [(name, name) for group in groups for name in group.names]
        case tree.Constants(parts) | tree.Signals(parts):
            return [(each, each.name) for each in parts]
    return [(declaration, None)]


def _uses_of(name: tree.Name, analysis: Analysis) -> set[tree.Node]:
    return {use for use, binding in analysis.bindings.items() if binding.declaration.name is name}


def _without_uses(name: tree.Name, analysis: Analysis) -> Change:
    """Drops each simple statement, item and handler that uses a name, and the name as a prefix."""
    uses = _uses_of(name, analysis)
    change: Change = {}
    for node in tree.walk(analysis.syntax.main) if uses else ():
        if isinstance(node, tree.Module) and node.prefix and node.prefix in uses:
            change[node.prefix] = ()
        elif isinstance(node, tree.Module) and uses.intersection(node.signals):
            change[node] = ()
        elif isinstance(node, tree.MaskedReturn):
            change.update(dict.fromkeys(uses.intersection(tree.children(node)), ()))
        elif isinstance(node, _SIMPLE_STATEMENT | tree.Item | tree.Protection):
            change.update({} if uses.isdisjoint(tree.walk(node)) else {node: ()})
    return change


def _unwrappings(node: tree.Node, analysis: Analysis) -> Iterator[Change]:
    """Takes away what is around some statements or declarations."""
    if isinstance(node, tree.If):
        yield {node: node.then}
        yield {node: node.otherwise}
    elif isinstance(node, tree.While | tree.For):
        yield {node: node.body}
    elif isinstance(node, tree.Case):
        for branch in node.branches:
            yield {node: branch.body}
    elif isinstance(node, tree.Module) and node.kind not in ("handler", "last_will"):
        if node.prefix:
            yield {node.prefix: ()}
            if grandparent := analysis.modules[node].chain[-2].node.prefix:
                yield {node.prefix: (evolve(grandparent),)}
        for inner in (*node.declarations, *node.body):
            if isinstance(inner, tree.Module):
                yield from _dissolutions(inner, node, analysis)
        yield from _without_parameters(node, analysis)
    elif isinstance(node, tree.Signal):
        raises = _calls_of(_uses_of(node.name, analysis), analysis)
        for position, name in enumerate([name for group in node.parameters for name in group.names]):
            yield {name: ()} | {arguments[position]: () for arguments in raises}


def _dissolutions(inner: tree.Module, outer: tree.Module, analysis: Analysis) -> Iterator[Change]:
    """A block's text moves into the module around it; a routine or class becomes a block where it is run."""
    if inner.kind == "block":
        declarations = outer.declarations + inner.declarations
        handlers, last_will = inner.handlers or outer.handlers, inner.last_will or outer.last_will
        merged = evolve(outer, declarations=declarations, handlers=handlers, last_will=last_will)
        yield {outer: (merged,), inner: inner.body}
        return
    assert inner.name
    uses = _uses_of(inner.name, analysis)
    for node in tree.walk(outer) if len(uses) == 1 else ():
        if isinstance(node, tree.Statement) and not tree.statements_in(node) and uses & set(tree.walk(node)):
            if node is not inner and node not in tree.walk(inner):
                block = evolve(inner, kind="block", parameters=(), result=None, virtual=False)
                yield {inner: (), node: (block,)}
            return


def _without_parameters(routine: tree.Module, analysis: Analysis) -> Iterator[Change]:
    """The argument goes too, in each call of the routine or of a module that it prefixes."""
    if not routine.parameters:
        return
    module = analysis.modules[routine]
    uses = {use for each in module.extensions for use in _uses_of(each.name, analysis)}
    calls = _calls_of(uses, analysis)
    for position, parameter in enumerate(module.parameters):
        if parameter.module is module:
            given: Change = {arguments[position]: () for arguments in calls if arguments[position:]}
            yield {parameter.name: ()} | _without_uses(parameter.name, analysis) | given


def _calls_of(uses: set[tree.Node], analysis: Analysis) -> list[tuple[tree.Expression, ...]]:
    """The arguments that go with these uses of names."""
    found = []
    for node in tree.walk(analysis.syntax.main):
        match node:
            case (
                tree.Call(tree.Attribute(name=name) | name, arguments)
                | tree.Apply(tree.Attribute(name=name) | name, arguments)
                | tree.New(name, arguments)
                | tree.Raise(name, arguments)
                | tree.Module(prefix=tree.Name() as name, arguments=arguments)
            ) if name in uses and arguments:
                found.append(arguments)
    return found


def _dropping(*groups: Sequence[tree.Node]) -> Iterator[Change]:
    return (dict.fromkeys(group, ()) for group in groups if group)


def _simplifications(node: tree.Node, analysis: Analysis) -> Iterator[Change]:
    """Fewer items to print, and simpler values."""
    values: tuple[tree.Expression, ...] = ()
    match node:
        case tree.Command("print", items):
            for item in items if len(items) > 1 else ():
                yield {item: ()}
            values = items
        case tree.MaskedReturn() | tree.Command("enable" | "disable" | "accept"):
            yield from _dropping(*zip(tree.children(node)))
        case tree.Write(items):
            yield from _dropping(items[1:], *zip(items))
        case tree.Item(value, formats):
            yield from _dropping(formats)
            values = (value,)
        case tree.Assignment(targets, value):
            yield from _dropping(*zip(targets)) if targets[1:] else ()
            values = (value,)
        case tree.If(value) | tree.Case(value) | tree.Unary(operand=value) | tree.Attribute(value):
            values = (value,)
        case tree.For(_, first, last, step=step):
            yield from _dropping([step] if step else [])
            values = first, last
        case tree.Dim(_, first, last):
            values = first, last
        case tree.New(arguments=operands) | tree.Raise(arguments=operands) | tree.Module(arguments=operands):
            values = operands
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
