"""Original prefix elimination (the report's 1.4).

    n: K block D begin S end    with    K: L class D' begin S1 inner S2 end
    n: L block D' D begin S1 S S2 end

Nothing is renamed here, so whatever is declared at the new place may capture a free name of K's text.
"""

from collections.abc import Callable, Iterator

from attrs import evolve

from miniloglan.reference.declarations import Meaning, declared_in, without
from miniloglan.reference.kinds import Misfit, class_named
from miniloglan.reference.renaming import Text, spelling
from miniloglan.reference.rewriting import Statements, way_to_inner
from miniloglan.syntax import tree

# What is left of an `inner` that has been replaced. It counts as a step, does nothing, and is never printed.
SPENT_INNER = "spent inner"


def prefixes_of(module: tree.Module, find: Callable[[tree.Name], Meaning | None]) -> Iterator[tree.Module]:
    """The classes to paste, in turn. Each is looked up where `module` stands. Raises Misfit."""
    seen: set[str] = set()
    while name := module.prefix:
        if name.key in seen:
            raise Misfit(name, f"`{spelling(name)}` has become a prefix of itself")
        seen.add(name.key)
        yield (module := class_named(name, find(name)))


def paste(prefix: tree.Module, module: tree.Module, text: Text) -> tree.Module:
    """One step."""
    own = {name.key for name, _ in declared_in(module)}
    hidden = {name for name, _ in declared_in(prefix) if name.key in own}
    declarations, rest = without(prefix.declarations, hidden) + module.declarations, module.body
    way = way_to_inner(prefix.body)
    if rest and any(isinstance(node, tree.Module) for node in way):
        # S must not see the names of a block around `inner`. As a procedure it stays outside that block.
        name = tree.Name(text.fresh("rest"))
        declarations, rest = (*declarations, tree.Module("procedure", name, body=rest)), (tree.Call(name),)
    body = _insert(rest, way, prefix.body) if way else prefix.body + rest
    return tree.Module(
        module.kind,
        module.name,
        prefix.prefix,
        module.parameters,
        module.result,
        declarations,
        body,
        span=module.span,
    )


def with_empty_inner(module: tree.Module) -> tree.Module:
    """A class as `new` runs it."""
    way = way_to_inner(module.body)
    return evolve(module, body=_insert((), way, module.body)) if way else module


def _insert(rest: Statements, way: list[tree.Statement], nodes: Statements) -> Statements:
    node, *further = way
    if node not in nodes:
        return nodes
    new: Statements
    if isinstance(node, tree.If):
        then, otherwise = _insert(rest, further, node.then), _insert(rest, further, node.otherwise)
        new = (evolve(node, then=then, otherwise=otherwise),)
    elif isinstance(node, tree.While | tree.For | tree.Module):
        new = (evolve(node, body=_insert(rest, further, node.body)),)
    else:
        new = (tree.Command(SPENT_INNER, span=node.span), *rest)
    at = nodes.index(node)
    return nodes[:at] + new + nodes[at + 1 :]
