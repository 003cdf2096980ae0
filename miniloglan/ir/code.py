"""The lowered code: the one small form into which both languages go, and which both engines run.

An expression has no effect and cannot fail. Every check of the language is a statement of its own, so an
engine knows no rule of either language. Control is structured: `Leave` is the only jump.
"""

from collections.abc import Mapping
from typing import Literal

from attrs import Factory, frozen

from miniloglan.base.dialect import Dialect
from miniloglan.base.faults import Activation
from miniloglan.ir.layout import Cell, Kind, Layout
from miniloglan.ir.primitives import Primitive
from miniloglan.semantics.modules import Module

# A site is the number of a place in the source. A failure at this one is reported at the place of the call,
# and a call at it is no line of a chain.
HIDDEN = 0

# Expressions


@frozen
class Const:
    value: int | float | bool
    kind: Kind = "integer"


@frozen(eq=False)
class Temp:
    """A value of one activation that no other module reaches. Only a `variable` changes once it is used.

    A `shorthand` is for a value that stays as it is for as long as the shorthand is used.
    """

    kind: Kind
    name: str = ""
    variable: bool = False
    shorthand: bool = False


@frozen
class Known:
    """A record that needs no search."""

    name: Literal["own", "link", "main", "none"]
    kind: Kind = "reference"


OWN, LINK, MAIN, NO_OBJECT = Known("own"), Known("link"), Known("main"), Known("none")
ZERO, TRUE, FALSE = Const(0), Const(True, "boolean"), Const(False, "boolean")


@frozen
class Register:
    number: int
    kind: Kind = "reference"


@frozen
class Field:
    record: "Expression"
    cell: Cell

    @property
    def kind(self) -> Kind:
        return self.cell.kind


@frozen
class Element:
    array: "Expression"
    offset: "Expression"
    kind: Kind


@frozen
class Addressed:
    """What an output parameter of Mini-LOGLAN stands for."""

    address: "Expression"
    kind: Kind


@frozen
class AddressOf:
    place: Field | Element
    kind: Kind = "address"


@frozen
class Apply:
    primitive: Primitive
    arguments: tuple["Expression", ...]
    depth: int = 1

    @property
    def kind(self) -> Kind:
        assert self.primitive.result
        return self.primitive.result


@frozen
class Lookup:
    """`table[index - first]`"""

    table: tuple[int, ...]
    first: int
    index: "Expression"
    kind: Kind = "integer"


Place = Temp | Field | Element | Addressed
Expression = Place | Const | Known | Register | AddressOf | Apply | Lookup

# Statements


@frozen(eq=False)
class Assign:
    target: Place
    value: Expression


@frozen(eq=False)
class Do:
    """A primitive that has an effect or can fail."""

    primitive: Primitive
    target: Temp | None
    arguments: tuple[Expression, ...]
    failure: "list[Statement]" = Factory(list)


@frozen(eq=False)
class If:
    """A `check` fails if its condition holds, and that is rare."""

    condition: Expression
    then: "list[Statement]"
    otherwise: "list[Statement]" = Factory(list)
    check: bool = False


class Label:
    __slots__ = ()


@frozen(eq=False)
class Block:
    """`Leave(label)` goes on after it. One that `repeats` has no other end."""

    label: Label
    body: "list[Statement]"
    repeats: bool = False
    site: int = HIDDEN


@frozen(eq=False)
class Leave:
    label: Label


@frozen(eq=False)
class Call:
    """`callee` is the number of one of the `candidates`. `subroutine` is the report's name for this call."""

    callee: Expression
    candidates: tuple[int, ...]
    link: Expression
    arguments: tuple[Expression, ...]
    results: tuple[Temp, ...]
    site: int
    subroutine: str


@frozen(eq=False)
class Open:
    """Makes the routine's record. Cells without a value here start empty; `failure` is for a full heap."""

    values: dict[Cell, Expression]
    failure: "list[Statement]"


@frozen(eq=False)
class Finish:
    """Goes back to the caller. With `fate`, the record stays as an object, or dies and is none."""

    results: tuple[Expression, ...]
    fate: Literal["stays", "dies", None] = None


@frozen(eq=False)
class Suspend:
    """A coroutine's first `return`: as `Finish`, but the activation goes on here when it is attached."""

    results: tuple[Expression, ...]
    site: int = HIDDEN


@frozen(eq=False)
class Transfer:
    """Leaves this activation as the top of coroutine `source`, and goes on at the top of `target`."""

    source: Expression
    target: Expression
    is_last: bool = False
    site: int = HIDDEN


@frozen(eq=False)
class Mark:
    """A label of the report's schemes, for whoever reads the code; or the start of a statement at `site`."""

    text: str
    site: int = HIDDEN


Statement = Assign | Do | If | Block | Leave | Call | Open | Finish | Suspend | Transfer | Mark


@frozen(eq=False)
class Routine:
    """All that runs for one record: the joined texts of `module` and its prefixes.

    Without a `layout` it has no record of the language's: it raises a signal, or it runs the text of
    `module` alone on the object that is its link. `loads` has the registers that it uses, each after those
    that it is found from. An engine may leave the record out, unless it `needs_record`.
    """

    number: int
    name: str
    module: Module | None
    layout: Layout | None
    on_heap: bool
    parameters: tuple[Temp, ...]
    results: tuple[Kind, ...]
    loads: dict[int, Expression]
    body: list[Statement]
    needs_record: bool = True
    # The ID of its record, where that is not its own number.
    id: int = 0
    is_rare: bool = False


@frozen
class Shape:
    """What the engines know of a module by its number. `depth` is its place in a prefix chain, from 0.

    Its records can die while they are referred to if it `is_mortal`.
    """

    module: Module
    layout: Layout
    last_extension: int
    enclosing: int
    depth: int
    distances: tuple[int, ...]
    is_coroutine: bool
    is_mortal: bool
    # Whether processes have copies of their own of its records.
    surrounds_process: bool


@frozen
class Mode:
    """An `observed` program keeps every variable in its record, and loads its whole display.

    One that `tells_uses` also tells its watch which record an outer name reaches, and which references it
    follows. One that `keeps_records` only has every variable in its record, for a post-mortem. One that
    `marks_lines` has a `Mark` before each statement, for a profile. One that `tells_place` does so at Ctrl-C.
    """

    observed: bool = False
    counts_steps: bool = False
    quasi_static: bool = False
    on_nodes: bool = False
    tells_uses: bool = False
    keeps_records: bool = False
    marks_lines: bool = False
    tells_place: bool = False


@frozen(eq=False)
class Code:
    """A whole program. The first routine is the main one; sites and strings are known by numbers.

    `texts` has the layer in whose text each site is.
    """

    dialect: Dialect
    mode: Mode
    routines: dict[int, Routine]
    shapes: dict[int, Shape]
    sites: list[Activation]
    strings: dict[int, bytes]
    has_processes: bool = False
    texts: dict[int, Module] = Factory(dict)

    @property
    def main(self) -> Routine:
        return next(iter(self.routines.values()))


def empty(kind: Kind) -> Expression:
    """What a variable starts as."""
    if kind == "reference":
        return NO_OBJECT
    return Const(False if kind == "boolean" else 0.0 if kind == "real" else 0, kind)


def lookup(entries: Mapping[int, int], index: Expression, within: range | None = None) -> Lookup:
    """The index lies `within` a range, by default that of the entries. A missing entry gives 0."""
    within = within or range(min(entries, default=0), max(entries, default=0) + 1)
    return Lookup(tuple([entries.get(each, 0) for each in within]), within[0], index)
