"""Types, and which may stand for which."""

from typing import Literal, get_args

from attrs import evolve, frozen

from miniloglan.base.dialect import Dialect
from miniloglan.semantics.modules import Constant, Declaration, Module, Signal, Variable
from miniloglan.syntax.tree import Mode, OwnType


@frozen(eq=False)
class Basic:
    """There is one of each name, so they compare by identity."""

    name: str

    def __str__(self) -> str:
        return self.name


@frozen
class Instance:
    """A reference to an object of a class, or of one that it prefixes."""

    module: Module

    def __str__(self) -> str:
        return self.module.title


@frozen
class Formal:
    """The type that a `type` parameter holds."""

    variable: Variable

    def __str__(self) -> str:
        return self.variable.name.text


@frozen
class Array:
    base: Basic | Instance | Formal
    dimensions: int

    @property
    def element(self) -> "Type":
        return self.base if self.dimensions == 1 else Array(self.base, self.dimensions - 1)

    def __str__(self) -> str:
        return "arrayof " * self.dimensions + str(self.base)


@frozen
class Parameter:
    mode: Mode
    type: "Type"

    def __str__(self) -> str:
        return str(self.type) if self.mode == "input" else f"{self.mode} {self.type}"


@frozen
class Header:
    """The type of a procedure or function. A `bare` one stands for any of its kind."""

    kind: Literal["procedure", "function"]
    parameters: tuple[Parameter, ...] = ()
    result: "Type | None" = None
    bare: bool = False

    def __str__(self) -> str:
        parameters = f"({'; '.join([str(each) for each in self.parameters])})" if self.parameters else ""
        return self.kind + parameters + (f": {self.result}" if self.result else "")


Type = Basic | Instance | Formal | Array | Header

# The types that a source can name, and that of `none`.
OWN = {name: Basic(name) for name in (*get_args(OwnType), "none")}
INTEGER, REAL, BOOLEAN, STRING, CHAR = (
    OWN[name] for name in ("integer", "real", "boolean", "string", "char")
)
NONE, FILE, COROUTINE, PROCESS = (OWN[name] for name in ("none", "file", "coroutine", "process"))
# The type of a `type` parameter.
TYPE = Basic("type")
# Any reference at all.
REFERENCE = Basic("reference")
# The type of what has drawn an error already. It fits everywhere, so one mistake gets one message.
UNKNOWN = Basic("unknown")
NUMBERS = (INTEGER, REAL)


def array_of(base: Basic | Instance | Formal, dimensions: int) -> Type:
    return Array(base, dimensions) if dimensions and base != UNKNOWN else base


def is_reference(type: Type) -> bool:
    return isinstance(type, Instance | Formal | Array) or type in (NONE, FILE, COROUTINE, PROCESS, REFERENCE)


def formal_in(type: Type) -> Formal | None:
    base = type.base if isinstance(type, Array) else type
    return base if isinstance(base, Formal) else None


def varies(type: Type) -> bool:
    """Whether only a run can tell what it means: a formal type of a module, a signal or a header."""
    return bool(formal_in(type)) or (type.base if isinstance(type, Array) else type) == REFERENCE


def header_of(declaration: Declaration | None) -> Header | None:
    """The header of a procedure or function, formal or not."""
    if isinstance(declaration, Variable) and isinstance(declaration.type, Header):
        return declaration.type
    if isinstance(declaration, Module) and declaration.kind in ("procedure", "function"):
        result = declaration.result.type if declaration.result else None
        return Header("function" if result else "procedure", parameters_of(declaration), result)
    return None


def parameters_of(module: Module) -> tuple[Parameter, ...]:
    return tuple([Parameter(variable.mode, variable.type) for variable in module.parameters])


def kind_of(declaration: Declaration) -> str:
    """What a declaration declares, in a word or two."""
    if isinstance(declaration, Module):
        return declaration.kind
    if isinstance(declaration, Constant | Signal):
        return type(declaration).__name__.lower()
    if isinstance(declaration.type, Header):
        return f"formal {declaration.type.kind}"
    if declaration.type == TYPE:
        return "formal type"
    return "parameter" if declaration.role == "parameter" else "variable"


def fits(source: Type, target: Type, dialect: Dialect) -> bool:
    """Whether a value of one type may be assigned to the other, perhaps with a check at run time."""
    if source == target or UNKNOWN in (source, target):
        return True
    if source in NUMBERS and target in NUMBERS:
        return target == REAL or dialect.real_to_integer
    return is_reference(source) and is_reference(target) and _may_meet(source, target)


def surely_fits(source: Type, target: Type) -> bool:
    """Whether a reference needs no check. One formal type may mean another type in each record."""
    if isinstance(source, Instance) and isinstance(target, Instance):
        return source.module.has_layer(target.module)
    if isinstance(source, Instance) and target == COROUTINE:
        return source.module.is_coroutine and not any(each.is_process for each in source.module.extensions)
    if isinstance(source, Instance) and target == PROCESS:
        return source.module.is_process
    return source == NONE or (source == target and not varies(target))


def _may_meet(one: Type, other: Type) -> bool:
    """Whether one reference can be of both types."""
    for left, right in (one, other), (other, one):
        if left in (NONE, REFERENCE) or isinstance(left, Formal):
            return True
        if isinstance(left, Instance) and right == COROUTINE:
            return not left.module.is_process
        if isinstance(left, Instance) and right == PROCESS:
            return any(each.is_process for each in left.module.extensions)
        if isinstance(left, Instance) and surely_fits(right, left):
            return True
        if isinstance(left, Array) and isinstance(right, Array) and varies(left):
            deeper = right.dimensions - left.dimensions
            if deeper > 0 or (deeper == 0 and is_reference(right.base)):
                return True
    return False


def shape(header: Header, dialect: Dialect) -> Header:
    """What must be equal in two headers for one to be called as the other.

    The rest is checked when the call is made: the headers inside, and in Loglan'82 the kinds of references.
    """

    def outline(type: Type) -> Type:
        if isinstance(type, Header):
            return Header(type.kind, bare=True)
        return REFERENCE if dialect.has_objects and is_reference(type) else type

    parameters = tuple(evolve(parameter, type=outline(parameter.type)) for parameter in header.parameters)
    return Header(header.kind, parameters, header.result and outline(header.result))


def matches(actual: Header, formal: Header, dialect: Dialect) -> bool:
    """Whether the source shows no mismatch between two headers."""
    if actual.bare or formal.bare:
        return actual.kind == formal.kind
    pairs = list(zip(_types_in(actual), _types_in(formal), strict=False))
    if any(UNKNOWN in pair for pair in pairs):
        return True
    return shape(actual, dialect) == shape(formal, dialect) and all(
        matches(one, other, dialect)
        if isinstance(one, Header) and isinstance(other, Header)
        else fits(one, other, dialect)
        for one, other in pairs
    )


def _types_in(header: Header) -> list[Type]:
    return [parameter.type for parameter in header.parameters] + ([header.result] if header.result else [])
