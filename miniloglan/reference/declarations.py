"""What a module declares (the report's locidl)."""

from collections.abc import Collection, Iterator
from typing import Any

from attrs import define, evolve, field

from miniloglan.syntax import tree

Declarer = tree.Group | tree.Definition | tree.Module
# A function's implicit `result` is written out as a first parameter, so that it can be renamed like any other
# name. Mini-LOGLAN has no other use for this mode.
RESULT: tree.Mode = "inout"


@define(eq=False)
class Meaning:
    """What a name stands for. `scope` gives the names in `node` theirs; `value` is set once it is known."""

    name: tree.Name
    node: Declarer
    scope: "Scope" = field(repr=False)
    value: Any = None


Scope = dict[str, Meaning]


def declared_in(module: tree.Module) -> list[tuple[tree.Name, Declarer]]:
    """From left to right. Of two with one name, the later wins."""
    found: list[tuple[tree.Name, Declarer]] = [
        (name, group) for group in module.parameters for name in group.names
    ]
    for node in module.declarations:
        if isinstance(node, tree.Variables):
            found += [(name, group) for group in node.groups for name in group.names]
        elif isinstance(node, tree.Constants):
            found += [(definition.name, definition) for definition in node.definitions]
        elif isinstance(node, tree.Module) and node.name:
            found.append((node.name, node))
    return found


def scope_in(module: tree.Module, outer: Scope) -> Scope:
    """The names that the text of a module without a prefix sees."""
    scope = dict(outer)
    scope.update({name.key: Meaning(name, node, scope) for name, node in declared_in(module)})
    return scope


def formals(module: tree.Module | tree.Header) -> list[tree.Group]:
    """A group for each argument that a call gives."""
    groups = [group for group in module.parameters if group.mode != RESULT]
    return [group for group in groups for _ in group.names or [None]]


def result_of(module: tree.Module) -> tree.Name | None:
    return module.parameters[0].names[0] if module.result else None


def is_class(node: object) -> bool:
    return isinstance(node, tree.Module) and node.kind == "class"


def variable(name: tree.Name, type: tree.TypeName | tree.Header | None) -> tree.Variables:
    return tree.Variables((tree.Group((name,), type),))


def modules_in(root: tree.Module) -> Iterator[tree.Module]:
    """`root` and all modules within it, from the outside in and from left to right."""
    pending: list[tree.Statement] = [root]
    while pending:
        node = pending.pop()
        pending += reversed(tree.statements_in(node))
        if isinstance(node, tree.Module):
            yield node
            pending += [each for each in reversed(node.declarations) if isinstance(each, tree.Module)]


def without(
    nodes: tuple[tree.Declaration, ...], names: Collection[tree.Name]
) -> tuple[tree.Declaration, ...]:
    """The declarations, less those of the given defining occurrences."""
    if not names:
        return nodes
    kept: list[tree.Declaration] = []
    for node in nodes:
        if isinstance(node, tree.Variables):
            groups = [
                evolve(one, names=tuple([n for n in one.names if n not in names])) for one in node.groups
            ]
            kept.append(tree.Variables(tuple([group for group in groups if group.names])))
        elif isinstance(node, tree.Constants):
            kept.append(tree.Constants(tuple([one for one in node.definitions if one.name not in names])))
        elif isinstance(node, tree.Module) and node.name not in names:
            kept.append(node)
    return tuple(kept)
