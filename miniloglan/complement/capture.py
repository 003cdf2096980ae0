"""Warns where the first implementation's quasi-static scoping could give a name another meaning.

Both scopings look for a name's record along the pseudo static chain. Static scoping follows complement
modules; quasi-static scoping stops at the first record that has the declaring module as a layer. So they can
part only if such a record can lie on the way, and that takes a prefix from another level. The search below
follows every way that the program's prefixes allow, whether or not a run takes it.
"""

from collections.abc import Iterator

from miniloglan.base.diagnostics import Diagnostic, Label, in_order
from miniloglan.complement.levels import Complements
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.modules import Module, Variable, declaring_module
from miniloglan.semantics.types import header_of, kind_of
from miniloglan.syntax import tree

# A record's module, and the level around it at which static scoping finds a name of the declaring module.
State = tuple[Module, int, Module]


def capture_warnings(analysis: Analysis, complements: Complements) -> list[Diagnostic]:
    """At most one for each prefix."""
    if all(module.level == module.chain[0].level for module in analysis.modules.values()):
        return []
    search = _Search(complements)
    found: dict[Module, Diagnostic] = {}
    tried: set[State] = set()
    for name, user, level, declarer in _free_names(analysis):
        for layer in user.outward():
            if layer.level <= level or (layer, level, declarer) in tried:
                break
            tried.add((layer, level, declarer))
            for module in layer.extensions:
                if module.level > layer.level and module not in found:
                    start = module, complements.level(module, layer, level), declarer
                    if captor := search.captor(start):
                        found[module] = _warning(analysis, name, module, captor)
    return in_order(found.values())


def _free_names(analysis: Analysis) -> Iterator[tuple[tree.Name, Module, int, Module]]:
    """The uses that need a record, variables first. The main program has only one."""
    nodes = list(tree.walk(analysis.syntax.main))
    made = {node.name for node in nodes if isinstance(node, tree.New)}
    uses = analysis.bindings.items()
    for name, use in sorted(uses, key=lambda each: not isinstance(each[1].declaration, Variable)):
        needs_record = isinstance(use.declaration, Variable) or header_of(use.declaration) or name in made
        declarer = declaring_module(use.declaration)
        if needs_record and use.minmod and use.minmod.level > 1 and declarer:
            yield name, use.user, use.minmod.level, declarer
    for node in nodes:
        if isinstance(node, tree.This) and isinstance(layer := analysis.meaning(node.name), Module):
            user = analysis.bindings[node.name].user
            yield node.name, user, next(each.level for each in user.outward() if each.has_layer(layer)), layer


class _Search:
    def __init__(self, complements: Complements) -> None:
        self.complements = complements
        self.safe: set[State] = set()

    def captor(self, start: State) -> Module | None:
        """A module with the declaring layer, whose record can come before the right one."""
        seen, pending = {start}, [start]
        while pending:
            module, level, declarer = state = pending.pop()
            if level == module.level or state in self.safe:
                continue
            if module.has_layer(declarer):
                return module
            assert module.enclosing
            for link in module.enclosing.extensions:
                state = link, self.complements.level(link, module.enclosing, level), declarer
                if state not in seen:
                    seen.add(state)
                    pending.append(state)
        self.safe |= seen
        return None


def _warning(analysis: Analysis, name: tree.Name, module: Module, captor: Module) -> Diagnostic:
    use, prefix = analysis.bindings[name], module.node.prefix
    assert prefix and use.minmod
    what = f"`{use.declaration.name.text}`"
    return Diagnostic(
        f"under the original's quasi-static scoping, {what} in `{use.user.title}` could mean another "
        + kind_of(use.declaration),
        prefix.span,
        "this prefix brings that text from another level",
        (
            Label(name.span, f"static scoping takes the {what} that is around this place"),
            Label(captor.name.span, f"quasi-static scoping could take the {what} of this {captor.kind}"),
        ),
        "to see whether it matters, run the program with `--scope quasi-static` too",
        "warning",
        name="quasi-static",
    )
