"""Bound renaming (the report's 1.5).

A program is made *distinguished* once: each declaration of `x` gets a name of its own, such as `x#3`, and so
do its uses. A copy of that declaration may later be renamed again, to `x#3#40`.

The report distinguishes the whole program before every step. It is enough to rename the names of a module
when it has lost its last prefix, provided that steps go from the outside in: every free name of a class that
can be pasted is then one that no other declaration has, or will have.
"""

from collections.abc import Mapping
from itertools import count

from attrs import evolve

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.dialect import MINI
from miniloglan.base.options import SCOPES
from miniloglan.reference.declarations import RESULT, Declarer, Meaning, Scope, declared_in, modules_in
from miniloglan.reference.rewriting import Rewriter, Statements
from miniloglan.syntax import tree

# From a name's key to the text of its new name.
Renaming = Mapping[str, str]


def spelling(name: tree.Name) -> str:
    """The name as the source has it."""
    return name.text.partition("#")[0]


def title(module: tree.Module) -> str:
    return spelling(module.name) if module.name else "block"


class Text:
    """A program made ready for rewriting under one scoping, and the supply of its fresh names."""

    def __init__(self, program: tree.Program, scoping: str = "static") -> None:
        if program.dialect is not MINI:
            raise UsageError(
                f"the report's rewriting rules define Mini-LOGLAN only, and this is {program.dialect.name}, "
                "whose objects outlive the text that makes them"
            )
        if scoping not in SCOPES:
            raise UsageError(f"`{scoping}` is no scoping; choose from {', '.join(SCOPES)}")
        self._numbers = count(1)
        self._members: dict[str, dict[str, tuple[tree.Name, Declarer]]] = {}
        self.main = _ExplicitResults().module(program.main)
        if scoping != "dynamic":
            self.main = _Distinguisher(self).module(self.main)
        self._classes = {
            module.name.key: module
            for module in modules_in(self.main)
            if module.kind == "class" and module.name
        }

    def fresh(self, text: str) -> str:
        return f"{_origin(text)}#{next(self._numbers)}"

    def fresh_names(self, module: tree.Module) -> dict[str, str]:
        return {name.key: self.fresh(name.text) for name, _ in declared_in(module)}

    def members(self, class_name: tree.Name) -> dict[str, tuple[tree.Name, Declarer]]:
        """What a class and its prefixes declare, by key. Every copy of a class has the same members."""
        key = _origin(class_name.key)
        if key not in self._members:
            module = self._classes[key]
            own = {name.key: (name, node) for name, node in declared_in(module)}
            self._members[key] = self.members(module.prefix) | own if module.prefix else own
        return self._members[key]

    def bound_by(self, module: tree.Module) -> set[str]:
        own = {name.key for name, _ in declared_in(module)}
        return own.union(self.members(module.prefix)) if module.prefix else own


def _origin(text: str) -> str:
    """The name that a declaration had once the source was distinguished."""
    return text.rpartition("#")[0] if text.count("#") == 2 else text


class Renamer(Rewriter):
    """Replaces names in a module's own declarations and statements, but not in the modules within it."""

    def __init__(self, renaming: Renaming) -> None:
        self.renaming = renaming
        # The names and statements that were copied.
        self.size = 0

    def within(self, module: tree.Module) -> tree.Module:
        return self.contents(module, module.name, module.prefix)

    def name(self, node: tree.Name) -> tree.Name:
        self.size += 1
        text = self.renaming.get(node.key)
        return tree.Name(text, span=node.span) if text else node

    def statements(self, nodes: Statements) -> Statements:
        self.size += len(nodes)
        return super().statements(nodes)

    def module(self, node: tree.Module) -> tree.Module:
        return node


class DeepRenamer(Renamer):
    """Also enters the modules within, as far as they or their prefixes do not declare the name again."""

    def __init__(self, renaming: Renaming, text: Text) -> None:
        super().__init__(renaming)
        self.text = text

    def module(self, node: tree.Module) -> tree.Module:
        if not (outer := self.renaming):
            return node
        name, prefix = self.head(node), node.prefix and self.name(node.prefix)
        if not (bound := self.text.bound_by(node)).isdisjoint(outer):
            self.renaming = {key: text for key, text in outer.items() if key not in bound}
        copy = self.contents(node, name, prefix)
        self.renaming = outer
        return copy


class _ExplicitResults(Rewriter):
    def module(self, node: tree.Module) -> tree.Module:
        copy = super().module(node)
        if not node.result:
            return copy
        result = tree.Group((tree.Name("result", span=node.keyword),), node.result, RESULT)
        return evolve(copy, parameters=(result, *copy.parameters))

    def expression(self, node: tree.Expression) -> tree.Expression:
        return node


class _Distinguisher(Rewriter):
    """The report's bdfct: a module's own names, then its prefixes', then those of the module around it."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.scope: Scope = {}
        self.new_names: dict[tree.Name, str] = {}
        self.insides: dict[tree.Module, tuple[Scope, Scope]] = {}

    def inside(self, module: tree.Module, outer: Scope) -> tuple[Scope, Scope]:
        """The names that a module and its prefixes declare, and all that its text sees."""
        if module not in self.insides:
            members: Scope = {}
            scope = dict(outer)
            if module.prefix:
                prefix = outer[module.prefix.key]
                assert isinstance(prefix.node, tree.Module)
                members.update(self.inside(prefix.node, prefix.scope)[0])
            for name, node in declared_in(module):
                members[name.key] = Meaning(name, node, scope)
                self.new_names[name] = self.text.fresh(name.text)
            scope.update(members)
            self.insides[module] = members, scope
        return self.insides[module]

    def name(self, node: tree.Name) -> tree.Name:
        if node in self.new_names:
            return tree.Name(self.new_names[node], span=node.span)
        meaning = self.scope.get(node.key)  # a standard function has none
        return tree.Name(self.new_names[meaning.name], span=node.span) if meaning else node

    def module(self, node: tree.Module) -> tree.Module:
        name, prefix, outer = self.head(node), node.prefix and self.name(node.prefix), self.scope
        self.scope = self.inside(node, outer)[1]
        copy = self.contents(node, name, prefix)
        self.scope = outer
        return copy
