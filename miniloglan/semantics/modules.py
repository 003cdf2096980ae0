"""The module tree, and what each module declares (the report's 1.2)."""

from collections.abc import Iterator
from itertools import takewhile
from typing import TYPE_CHECKING, Literal

from attrs import Factory, define

from miniloglan.syntax import tree

if TYPE_CHECKING:
    from miniloglan.semantics.types import Parameter, Type


@define(eq=False, repr=False)
class Variable:
    """A variable, a parameter of any kind, or a function's `result`."""

    name: tree.Name
    module: "Module"
    role: Literal["variable", "parameter", "result"]
    written_type: tree.TypeName | tree.Header | None
    type: "Type"
    mode: tree.Mode = "input"


@define(eq=False, repr=False)
class Constant:
    """A standard constant has no module."""

    name: tree.Name
    module: "Module | None"
    value: tree.Expression


@define(eq=False, repr=False)
class Signal:
    """A system signal has no module."""

    name: tree.Name
    module: "Module | None" = None
    groups: tuple[tree.Group, ...] = ()
    parameters: "tuple[Parameter, ...]" = ()


@define(eq=False, repr=False)
class Module:
    """`enclosing` is the report's strenv, `prefix` its pref, and `declarations` its locidl, by key.

    `chain` is the prefix chain: the layers of an object, from the outermost prefix to the module itself.
    `prefix_minmod` is the minmod of the prefix's name, and `extensions` has every module whose chain this
    one is in, itself first.
    """

    node: tree.Module
    enclosing: "Module | None"
    level: int
    prefix: "Module | None" = None
    prefix_minmod: "Module | None" = None
    chain: "tuple[Module, ...]" = ()
    extensions: "list[Module]" = Factory(list)
    children: "list[Module]" = Factory(list)
    declarations: "dict[str, Declaration]" = Factory(dict)
    variables: list[Variable] = Factory(list)
    result: Variable | None = None
    protections: dict[str, set[str]] = Factory(dict)

    @property
    def kind(self) -> tree.ModuleKind:
        return self.node.kind

    @property
    def name(self) -> tree.Name:
        """The declared name or the label, or else the module's first word."""
        return self.node.name or tree.Name(self.kind, span=self.node.keyword)

    @property
    def title(self) -> str:
        """The name, with the place where there is none of its own."""
        if self.node.name:
            return self.node.name.text
        return f"{self.kind}@{self.node.keyword.line}:{self.node.keyword.column}"

    @property
    def path(self) -> str:
        return ".".join(module.title for module in self.surroundings)

    @property
    def surroundings(self) -> "list[Module]":
        """The environmental chain: the module of each level from 1 up to this one."""
        return list(self.outward())[::-1]

    def outward(self) -> "Iterator[Module]":
        module: Module | None = self
        while module:
            yield module
            module = module.enclosing

    @property
    def is_class(self) -> bool:
        return self.kind in ("class", "coroutine", "process")

    @property
    def is_coroutine(self) -> bool:
        """A process is none, whatever its prefixes are."""
        kinds = {layer.kind for layer in self.chain}
        return self.is_class and "coroutine" in kinds and "process" not in kinds

    @property
    def is_process(self) -> bool:
        return self.is_class and any(layer.kind == "process" for layer in self.chain)

    @property
    def node_parameter(self) -> Variable:
        """Of a checked process: the first parameter of its first process layer."""
        return next(layer for layer in self.chain if layer.kind == "process").variables[0]

    @property
    def parameters(self) -> list[Variable]:
        """Those of the whole chain, the outermost prefix's first."""
        heads = [takewhile(lambda each: each.role != "variable", layer.variables) for layer in self.chain]
        return [variable for head in heads for variable in head if variable.role == "parameter"]

    def has_layer(self, layer: "Module") -> bool:
        depth = len(layer.chain) - 1
        return depth < len(self.chain) and self.chain[depth] is layer

    def __repr__(self) -> str:
        return f"<{self.kind} {self.title}>"


Declaration = Variable | Constant | Signal | Module


def declaring_module(declaration: Declaration) -> Module | None:
    return declaration.enclosing if isinstance(declaration, Module) else declaration.module
