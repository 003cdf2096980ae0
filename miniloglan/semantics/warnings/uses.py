"""Where each declaration is named, and where each variable is given a value."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from miniloglan.semantics.analysis import Analysis, last_name
from miniloglan.semantics.binding import overridden
from miniloglan.semantics.modules import Declaration, Module, Signal
from miniloglan.semantics.types import FILE, Header, Parameter, parameters_of
from miniloglan.syntax import tree

# The arguments that each command sets.
_SET_BY = {
    **dict.fromkeys(("read", "readln"), slice(None)),
    **dict.fromkeys(("putrec", "getrec"), slice(2, None)),
    "get": slice(1, None),
    "open": slice(1),
}


class Uses:
    """`setters` has the statement or call that sets each of the `targets`, which are variables and elements.

    `statements` has those of each module's own text, each before those inside it.
    """

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.names: dict[Declaration, list[tree.Name]] = defaultdict(list)
        for name, binding in analysis.bindings.items():
            self.names[binding.declaration].append(name)
        self.statements = {module: list(_flat(module.node.body)) for module in analysis.modules.values()}
        self.setters: dict[tree.Node, tree.Node] = {}
        for statements in self.statements.values():
            for node in statements:
                for target in node.targets if isinstance(node, tree.Assignment) else self._targets(node):
                    self.setters[last_name(target) or target] = node
        for call in (*analysis.calls, *[node for node in analysis.types if type(node) is tree.New]):
            for target in self._outputs(call):
                self.setters[last_name(target) or target] = call
        self.passes: dict[tree.Node, bool] = {}  # for `flow`, whether a run may get past a statement
        self.replaced = {
            earlier
            for each in analysis.modules.values()
            if each.node.virtual and (earlier := overridden(each))
        }

    @cached_property
    def indexed(self) -> dict[tree.Node, tree.Apply]:
        """The element or call that each name or element begins."""
        applied = (node for node in self.analysis.types if type(node) is tree.Apply)
        return {last_name(node.target) or node.target: node for node in applied}

    def sets(self, declaration: Declaration) -> list[tree.Name]:
        return [name for name in self.names.get(declaration, ()) if name in self.setters]

    def _targets(self, node: tree.Statement) -> tuple[tree.Expression, ...]:
        match node:
            case tree.For(target) | tree.Dim(target):
                return (target,)
            case tree.Command(word, arguments) if word in _SET_BY:
                found = arguments[_SET_BY[word]]
                return tuple(
                    each for each in found if word == "open" or self.analysis.types.get(each) != FILE
                )
            case tree.Raise() | tree.Module():
                return self._outputs(node)
        return ()

    def _outputs(self, node: tree.Node) -> tuple[tree.Expression, ...]:
        arguments: tuple[tree.Expression, ...] = getattr(node, "arguments", ())
        if not arguments:
            return ()
        pairs = zip(arguments, self._parameters(node), strict=False)
        return tuple([argument for argument, parameter in pairs if parameter.mode != "input"])

    def _parameters(self, node: tree.Node) -> tuple[Parameter, ...]:
        callee: object = self.analysis.calls.get(node)
        if isinstance(node, tree.Module):
            callee = self.analysis.modules[node]
        elif isinstance(node, tree.New | tree.Raise):
            callee = self.analysis.meaning(node.name if isinstance(node, tree.New) else node.signal)
        if isinstance(callee, Module):
            return parameters_of(callee)
        return callee.parameters if isinstance(callee, Header | Signal) else ()


def _flat(statements: tuple[tree.Statement, ...]) -> Iterator[tree.Statement]:
    pending = list(reversed(statements))
    while pending:
        yield (node := pending.pop())
        if isinstance(node, tree.COMPOUND):
            pending += reversed(tree.statements_in(node))
