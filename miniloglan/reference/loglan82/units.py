"""What each module declares, and which declaration a name means.

The program has been checked, so nothing is refused here, and protection matters only to virtuals.
"""

from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from miniloglan.syntax import tree
from miniloglan.syntax.library import concealed

Kind = Literal["variable", "constant", "formal routine", "formal type", "unit"]


class Type(NamedTuple):
    """`arrayof`, `dimensions` times, before a type of the language, a class or a formal type."""

    base: "str | Unit | Declaration"
    dimensions: int = 0

    @property
    def element(self) -> "Type":
        return Type(self.base, self.dimensions - 1)

    def __str__(self) -> str:
        base = self.base
        word = base if isinstance(base, str) else base.title if isinstance(base, Unit) else base.name.text
        return "arrayof " * self.dimensions + word


INTEGER, REAL, CHAR, FILE = Type("integer"), Type("real"), Type("char"), Type("file")


class Declaration:
    """A name that the module `layer` declares."""

    def __init__(self, name: tree.Name, kind: Kind, node: Any, layer: "Unit") -> None:
        self.name, self.kind, self.node, self.layer = name, kind, node, layer
        self.mode: tree.Mode = node.mode if isinstance(node, tree.Group) else "input"
        self.is_virtual = isinstance(node, tree.Module) and node.virtual
        # Of a constant, once it is known.
        self.value: Any = None

    @cached_property
    def type(self) -> Type:
        """Of a variable."""
        return self.layer.type_named(self.node.type)

    @property
    def description(self) -> str:
        if self.kind == "variable":
            return f"a variable of type {self.type}"
        return f"a {'virtual ' * self.is_virtual}{self.unit.kind if self.kind == 'unit' else self.kind}"

    @cached_property
    def unit(self) -> "Unit":
        """A class, routine or signal; or the header of a formal routine."""
        return self.layer.nested(self.node.type if self.kind == "formal routine" else self.node)


class Binding(NamedTuple):
    """The name was found `distance` modules outward from its text, in that module or one of its prefixes."""

    declaration: Declaration
    distance: int


class Unit:
    """A module, a signal or a formal's header, in the text of `enclosing`."""

    def __init__(self, node: tree.Module | tree.Signal | tree.Header, enclosing: "Unit | None") -> None:
        self.node, self.enclosing = node, enclosing
        self.kind: str = "signal" if isinstance(node, tree.Signal) else node.kind
        self.is_class = self.kind in ("class", "coroutine", "process")
        self.declared: dict[str, Declaration] = {}
        self.hidden: set[str] = set()
        self.taken: set[str] | None = None
        self._nested: dict[tree.Node, Unit] = {}
        self._bindings: dict[tuple[str, bool], Binding | None] = {}
        self.result = None
        if not isinstance(node, tree.Signal) and node.result:
            (self.result,) = self._declare_group(
                tree.Group((tree.Name("result", span=node.span),), node.result)
            )
        self._own_parameters = [each for group in node.parameters for each in self._declare_group(group)]
        # A signal and a header have no text.
        self.module = node if isinstance(node, tree.Module) else tree.Module("block")
        for declaration in self.module.declarations:
            self._take_in(declaration)

    def _take_in(self, node: tree.Declaration) -> None:
        match node:
            case tree.Variables():
                for group in node.groups:
                    self._declare_group(group)
            case tree.Constants():
                for definition in node.definitions:
                    self._declare(definition.name, "constant", definition)
            case tree.Signals():
                for signal in node.signals:
                    self._declare(signal.name, "unit", signal)
            case tree.Module(name=tree.Name() as name):
                self._declare(name, "unit", node)
            case tree.Protection(word="taken"):
                self.taken = (self.taken or set()) | {name.key for name in node.names}
            case tree.Protection() if "hidden" in node.word:
                self.hidden |= {name.key for name in node.names}

    def _declare_group(self, group: tree.Group) -> list[Declaration]:
        kind: Kind = "formal routine" if isinstance(group.type, tree.Header) else "variable"
        return [self._declare(name, kind if group.type else "formal type", group) for name in group.names]

    def _declare(self, name: tree.Name, kind: Kind, node: tree.Node) -> Declaration:
        self.declared[name.key] = Declaration(name, kind, node, self)
        return self.declared[name.key]

    def nested(self, node: tree.Module | tree.Signal | tree.Header) -> "Unit":
        if node not in self._nested:
            self._nested[node] = Unit(node, self)
        return self._nested[node]

    @property
    def title(self) -> str:
        return self.module.name.text if self.module.name else self.kind

    # Prefixes

    @cached_property
    def prefix(self) -> Binding | None:
        """As the enclosing text sees it. A handler sees its signals' parameters, as if they were a prefix."""
        if self.enclosing is None:
            return None
        if self.module.prefix:
            return self.enclosing.binding(self.module.prefix)
        signals = [self.enclosing.binding(name) for name in self.module.signals]
        lists = {_parameter_list(signal.declaration.unit) if signal else () for signal in signals}
        return signals[0] if len(lists) == 1 else None

    @cached_property
    def layers(self) -> tuple["Unit", ...]:
        """The prefix chain, which ends in this module."""
        return (*self.prefix.declaration.unit.layers, self) if self.prefix else (self,)

    @cached_property
    def parameters(self) -> list[Declaration]:
        return [parameter for layer in self.layers for parameter in layer._own_parameters]

    @cached_property
    def is_coroutine(self) -> bool:
        return (
            self.is_class and any(layer.kind == "coroutine" for layer in self.layers) and not self.is_process
        )

    @cached_property
    def is_process(self) -> bool:
        return any(layer.kind == "process" for layer in self.layers)

    @property
    def node_position(self) -> int:
        """Among a process's parameters."""
        return self.parameters.index(next(each for each in self.parameters if each.layer.kind == "process"))

    @cached_property
    def has_inner(self) -> bool:
        pending = list(self.module.body)
        while pending:
            statement = pending.pop()
            if isinstance(statement, tree.Command) and statement.word == "inner":
                return True
            if not isinstance(statement, tree.Module):
                pending += tree.statements_in(statement)
        return False

    # Names

    def attribute(self, name: tree.Name) -> Declaration | None:
        for layer in reversed(self.layers):
            if name.key in layer.declared:
                return layer.declared[name.key]
        return None

    def binding(self, name: tree.Name) -> Binding | None:
        """None for a standard name."""
        question = name.key, name.span.source.in_library
        if question not in self._bindings:
            unit: Unit | None = self
            distance = 0
            while unit and not (found := unit._seen_by(name)):
                unit, distance = unit.enclosing, distance + 1
            self._bindings[question] = Binding(found, distance) if found else None
        return self._bindings[question]

    def _seen_by(self, name: tree.Name) -> Declaration | None:
        """The library's text sees only the library's declarations, and of a program's module no prefix."""
        if not name.span.source.in_library:
            return self.attribute(name)
        for layer in reversed(self.layers if self.node.span.source.in_library else (self,)):
            found = layer.declared.get(concealed(name.key)) or layer.declared.get(name.key)
            if found and found.name.span.source.in_library:
                return found
        return None

    def type_named(self, node: tree.TypeName) -> Type:
        if isinstance(node.base, str):
            return Type(node.base, node.dimensions)
        assert isinstance(node.base, tree.Name)
        binding = self.binding(node.base)
        if binding is None or binding.declaration.kind not in ("unit", "formal type"):  # the word `text`
            return Type("string", node.dimensions)
        found = binding.declaration
        return Type(found.unit if found.kind == "unit" else found, node.dimensions)

    def last_redeclaration(self, virtual: Declaration) -> Declaration:
        """The routine that a call of `virtual` runs in an object of this module."""
        key = virtual.name.key
        for above, layer in pairwise(self.layers[len(virtual.layer.layers) - 1 :]):
            again = layer.declared.get(key, virtual)
            if key in above.hidden or (layer.taken is not None and key not in layer.taken):
                break
            if not again.is_virtual:
                break
            virtual = again
        return virtual


def _parameter_list(header: Unit) -> tuple[object, ...]:
    """Without the names, which a handler of several signals takes from the first."""
    found: list[object] = []
    for each in header.parameters:
        if each.kind == "variable":
            base, dimensions = each.type
            own_formal = isinstance(base, Declaration) and base.layer is header
            found.append((each.mode, "formal" if own_formal else base, dimensions))
        else:
            found.append(_parameter_list(each.unit) if each.kind == "formal routine" else each.kind)
    return tuple(found)
