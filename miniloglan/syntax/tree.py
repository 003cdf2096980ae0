"""The syntax tree of both languages.

Nodes are frozen and compare by identity, so a later pass keeps what it learns about them in tables of its
own. Every node has a span; a tool that makes up a node may leave it out.
"""

import unicodedata
from collections.abc import Iterator
from typing import Literal as OneOf

from attrs import Factory, field, fields, frozen

from miniloglan.base.diagnostics import Diagnostic
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import NOWHERE, Span
from miniloglan.base.values import Value
from miniloglan.syntax.damage import Damage

# How tightly each operator binds. `not` and the signs stand before one operand.
PRECEDENCE = {
    **{word: level for level, word in enumerate(("orif", "andif", "or", "and", "not"), 1)},
    **dict.fromkeys(("=", "=/=", "<", "<=", ">", ">=", "is", "in"), 6),
    **dict.fromkeys(("+", "-"), 7),
    **dict.fromkeys(("*", "/", "div", "mod"), 8),
}

ModuleKind = OneOf["block", "class", "coroutine", "process", "procedure", "function", "handler", "last_will"]
Mode = OneOf["input", "output", "inout"]
MASK_WORDS = ("enable", "disable", "accept")  # their arguments are names, without parentheses
OwnType = OneOf["integer", "real", "boolean", "string", "char", "file", "coroutine", "process"]


def operand_level(prefix: str, dialect: Dialect) -> int:
    """The weakest operator in the operand of `not` or a sign. In Loglan'82 `-a * b` is `(-a) * b`."""
    if prefix == "not":
        return PRECEDENCE[prefix]
    return PRECEDENCE["*"] + dialect.signs_first_factor


def key_of(spelling: str) -> str:
    """What all the spellings of one name have in common."""
    return spelling.lower() if spelling.isascii() else unicodedata.normalize("NFC", spelling.casefold())


@frozen(eq=False)
class Node:
    span: Span = field(default=NOWHERE, kw_only=True, repr=False)


# Expressions


@frozen(eq=False)
class Name(Node):
    text: str
    key: str = field(init=False, repr=False, default=Factory(lambda name: key_of(name.text), takes_self=True))


@frozen(eq=False)
class Literal(Node):
    """A char's value is its code, and that of `none` is 0."""

    kind: OneOf["integer", "real", "boolean", "string", "char", "none"]
    value: Value


@frozen(eq=False)
class Parenthesized(Node):
    inner: "Expression"


@frozen(eq=False)
class Unary(Node):
    operator: str
    operand: "Expression"


@frozen(eq=False)
class Operation(Node):
    """Operands joined from left to right by operators of one precedence: a long sum is no deep tree.

    `<>` is spelt `=/=`. The right operand of `is` and `in` is a class's name, `coroutine` or `process`.
    """

    operands: tuple["Expression", ...]
    operators: tuple[str, ...]


@frozen(eq=False)
class Apply(Node):
    """`target(arguments)`: a call or an array's element, as the meaning of `target` decides."""

    target: "Expression"
    arguments: tuple["Expression", ...]


@frozen(eq=False)
class Attribute(Node):
    """`owner.name`"""

    owner: "Expression"
    name: Name


@frozen(eq=False)
class Qua(Node):
    operand: "Expression"
    name: Name


@frozen(eq=False)
class This(Node):
    name: Name


@frozen(eq=False)
class New(Node):
    """`new name(arguments)` or `owner.new name(arguments)`."""

    name: Name
    arguments: tuple["Expression", ...] = ()
    owner: "Expression | None" = None


# Types


@frozen(eq=False)
class TypeName(Node):
    """`arrayof`, `dimensions` times, before a class's name or one of the language's own types.

    It is an expression too, as the argument for a formal type, after `is` and `in`, and in `open`. Only as an
    argument may it reach its class by a dot.
    """

    base: Name | Attribute | OwnType
    dimensions: int = 0


@frozen(eq=False)
class Header(Node):
    """The type of a formal procedure or function. A `bare` one, inside another header, stands for any."""

    kind: OneOf["procedure", "function"]
    parameters: tuple["Group", ...] = ()
    result: TypeName | None = None
    bare: bool = False


@frozen(eq=False)
class Group(Node):
    """`names: type`, of variables or parameters.

    Formal types (`type T`) have no `type`. In a Mini-LOGLAN header a group has no names, and stands for
    one parameter.
    """

    names: tuple[Name, ...]
    type: TypeName | Header | None
    mode: Mode = "input"


# Statements


@frozen(eq=False)
class Assignment(Node):
    targets: tuple["Expression", ...]
    value: "Expression"


@frozen(eq=False)
class Call(Node):
    target: "Expression"
    arguments: tuple["Expression", ...] = ()


@frozen(eq=False)
class NewStatement(Node):
    new: New
    label: Name | None = None


@frozen(eq=False)
class If(Node):
    condition: "Expression"
    then: tuple["Statement", ...]
    otherwise: tuple["Statement", ...] = ()


@frozen(eq=False)
class While(Node):
    """Without a condition it is `do ... od`."""

    condition: "Expression | None"
    body: tuple["Statement", ...]


@frozen(eq=False)
class For(Node):
    variable: Name
    first: "Expression"
    last: "Expression"
    body: tuple["Statement", ...]
    downward: bool = False
    step: "Expression | None" = None


@frozen(eq=False)
class When(Node):
    labels: tuple["Expression", ...]
    body: tuple["Statement", ...]


@frozen(eq=False)
class Case(Node):
    selector: "Expression"
    branches: tuple[When, ...]
    otherwise: tuple["Statement", ...]


@frozen(eq=False)
class Exit(Node):
    """`exit`, `count` times, and then perhaps `repeat`."""

    count: int
    repeat: bool


@frozen(eq=False)
class Dim(Node):
    """`array target dim (lower:upper)`"""

    target: "Expression"
    lower: "Expression"
    upper: "Expression"


@frozen(eq=False)
class Item(Node):
    """`value:width:digits`, an item of `write`."""

    value: "Expression"
    formats: tuple["Expression", ...]


@frozen(eq=False)
class Write(Node):
    """`write` or `writeln`. The first item may be a file."""

    items: tuple[Item, ...]
    line: bool


@frozen(eq=False)
class Raise(Node):
    signal: Name
    arguments: tuple["Expression", ...]


@frozen(eq=False)
class Command(Node):
    """A word, perhaps with arguments: `inner`, `error`, `print(...)`, `return`, `accept a, b`."""

    word: str
    arguments: tuple["Expression", ...] = ()


@frozen(eq=False)
class MaskedReturn(Node):
    """`return enable ... disable ...`. No name is in both lists."""

    enabled: tuple[Name, ...]
    disabled: tuple[Name, ...]


# Declarations


@frozen(eq=False)
class Variables(Node):
    groups: tuple[Group, ...]


@frozen(eq=False)
class Definition(Node):
    name: Name
    value: "Expression"


@frozen(eq=False)
class Constants(Node):
    definitions: tuple[Definition, ...]


@frozen(eq=False)
class Signal(Node):
    name: Name
    parameters: tuple[Group, ...]


@frozen(eq=False)
class Signals(Node):
    signals: tuple[Signal, ...]


@frozen(eq=False)
class Protection(Node):
    word: OneOf["close", "hidden", "hidden close", "taken"]
    names: tuple[Name, ...]


@frozen(eq=False)
class Include(Node):
    """Only a tree parsed for layout has these; in any other, the file's text stands in their place."""

    path: str


@frozen(eq=False)
class Module(Node):
    """A block, class, procedure or function; in Loglan'82 also a handler and a `last_will`.

    A block's `name` is its label. `keyword` is the span of the word that gives the kind. `arguments` are
    those of a prefixed block. A handler has the `signals` after its `when`, and none for `others`.
    """

    kind: ModuleKind
    name: Name | None = None
    prefix: Name | None = None
    parameters: tuple[Group, ...] = ()
    result: TypeName | None = None
    declarations: tuple["Declaration", ...] = ()
    body: tuple["Statement", ...] = ()
    arguments: tuple["Expression", ...] = ()
    virtual: bool = False
    handlers: tuple["Module", ...] = ()
    last_will: "Module | None" = None
    signals: tuple[Name, ...] = ()
    keyword: Span = field(default=NOWHERE, kw_only=True, repr=False)


@frozen(eq=False)
class Program:
    """`comments` are those of the program's own file, in order. `warnings` are those of the parser."""

    main: Module
    dialect: Dialect
    comments: tuple[Span, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
    damage: Damage = Factory(Damage)


Expression = (
    Name | Literal | Parenthesized | Unary | Operation | Apply | Attribute | Qua | This | New | TypeName
)
Statement = (
    Assignment | Call | NewStatement | If | While | For | Case | Exit | Dim | Write | Raise | Command | Module
) | (MaskedReturn | Include)
COMPOUND = (If, While, For, Case)
Declaration = Variables | Constants | Signals | Protection | Module | Include


def children(parent: Node) -> list[Node]:
    found: list[Node] = []
    for name in _BRANCHES[type(parent)]:
        value = getattr(parent, name)
        if isinstance(value, Node):
            found.append(value)
        elif isinstance(value, tuple):
            found += value
    return found


def walk(root: Node) -> Iterator[Node]:
    """`root` and all below it, each before its children."""
    pending = [root]
    while pending:
        yield (current := pending.pop())
        if not isinstance(current, _LEAVES):
            pending += children(current)[::-1]


KINDS = [kind for kind in list(globals().values()) if isinstance(kind, type) and issubclass(kind, Node)]
_LEAVES = (Name, Literal)
# The fields of each kind of node that may hold other nodes.
_BRANCHES = {
    kind: [each.name for each in fields(kind) if each.type not in (Span, str, int, bool, tuple[str, ...])]
    for kind in KINDS
}


def statements_in(statement: Statement) -> tuple[Statement, ...]:
    """The statements directly inside another."""
    match statement:
        case If(_, then, otherwise):
            return then + otherwise
        case Case(_, branches, otherwise):
            return (*[inner for branch in branches for inner in branch.body], *otherwise)
        case While(body=body) | For(body=body) | Module(body=body):
            return body
    return ()
