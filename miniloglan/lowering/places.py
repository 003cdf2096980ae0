"""Variables and elements, and the checks on what is stored in them."""

from collections.abc import Callable

from attrs import frozen

from miniloglan.base import values
from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import Const, Expression, Field, Place
from miniloglan.ir.layout import DIMENSION, kind_of_type
from miniloglan.lowering import telling
from miniloglan.lowering.context import Context
from miniloglan.lowering.faults import check, check_present, fail
from miniloglan.lowering.records import is_in
from miniloglan.semantics import types
from miniloglan.semantics.modules import Variable
from miniloglan.semantics.standard import ANY_ARRAY
from miniloglan.semantics.types import INTEGER, REAL, Type
from miniloglan.syntax import tree

TypeNumber = Callable[[], Expression]


@frozen
class Target:
    """A place whose parts are evaluated. `locate` checks that it exists."""

    type: Type
    span: Span | None
    locate: Callable[[], Place]
    type_number: TypeNumber


def variable(
    at: Context, declared: Variable, record: Expression, span: Span | None, remote: bool = False
) -> Target:
    def locate() -> Place:
        if remote:
            check_present(at, record, span, layer=declared.module)
            if at.plan.may_be_process(declared.module):
                check(at, at.out.apply("is foreign", record), Fault.FOREIGN_VARIABLE, span)
        place = Field(record, at.plan.cells[declared])
        return (
            code.Addressed(at.out.simple(place), kind_of_type(declared.type))
            if place.kind == "address"
            else place
        )

    written = declared.written_type if isinstance(declared.written_type, tree.TypeName) else None
    return Target(declared.type, span, locate, lambda: type_number(at, declared.type, written, record, span))


def element(at: Context, array: Expression, index: Expression, type: Type, span: Span) -> Target:
    """An array knows its own type, so its elements need no formal type to be found."""
    out = at.out

    def locate() -> Place:
        offset = out.copy(out.apply("offset", array, index))
        with out.when(out.apply("is outside", array, offset), check=True):
            if "accerror" in at.plan.handled or "conerror" in at.plan.handled:
                check_present(at, array, span, Fault.NO_ARRAY)
            fail(at, Fault.INDEX, span, array, index)
        return code.Element(array, offset, kind_of_type(type))

    def number() -> Expression:
        if not types.varies(type):
            return type_number(at, type)
        return out.apply("plus", out.apply("array type", array), Const(-DIMENSION))

    return Target(type, span, locate, number)


def store(at: Context, target: Target, value: Expression, type: Type) -> None:
    place = target.locate()
    at.out.assign(place, converted(at, value, type, target.type, target.span, target.type_number))


def converted(
    at: Context,
    value: Expression,
    found: Type,
    wanted: Type,
    span: Span | None,
    number: TypeNumber | None = None,
) -> Expression:
    if (found, wanted) == (INTEGER, REAL):
        if isinstance(value, Const):
            return Const(float(values.fit(float(value.value), at.analysis.dialect)), "real")
        return at.out.apply("real", value)
    if (found, wanted) == (REAL, INTEGER):
        return at.out.apply("cut", value)
    takes_any = wanted in (types.REFERENCE, ANY_ARRAY) and not number
    if value.kind == "reference" and not takes_any and not types.surely_fits(found, wanted):
        value = at.out.simple(value)
        check(at, at.out.negated(fits(at, value, wanted, number)), Fault.WRONG_TYPE, span)
    return value


def fits(at: Context, value: Expression, wanted: Type, number: TypeNumber | None = None) -> Expression:
    """None fits every type."""
    if isinstance(wanted, types.Instance):
        return at.out.apply("or", is_in(at, value, wanted.module), at.out.apply("is none", value))
    return at.out.apply("conforms", value, number() if number else type_number(at, wanted))


def type_number(
    at: Context,
    type: Type,
    written: tree.Expression | None = None,
    record: Expression | None = None,
    span: Span | None = None,
) -> Expression:
    """A formal type is found from the `record` of the text where it is `written`, or else is any."""
    base, dimensions = (type.base, type.dimensions) if isinstance(type, types.Array) else (type, 0)
    name = written.base if isinstance(written, tree.TypeName) else written
    if isinstance(base, types.Formal) and isinstance(name, tree.Name) and record:
        holder = telling.used(at, name, _holder_of_type(at, name, record, span))
        held = Field(holder, at.plan.cells[base.variable])
        return at.out.apply("plus", held, Const(dimensions * DIMENSION)) if dimensions else held
    if isinstance(base, types.Instance):
        return Const(at.plan.numbers[base.module] + dimensions * DIMENSION)
    number = layout.BASIC_NUMBERS.get(base, 0) if isinstance(base, types.Basic) else 0
    return Const(number + dimensions * DIMENSION)


def _holder_of_type(at: Context, name: tree.Name, record: Expression, span: Span | None) -> Expression:
    use = at.analysis.bindings[name]
    assert use.minmod and isinstance(use.declaration, Variable)
    if use.minmod is not use.user and record is not code.OWN:
        check(at, at.out.apply("is cut above", record, at.number(use.user)), Fault.TYPE_MISSING, span)
    if at.plan.mode.quasi_static:
        return at.out.apply("nearest", record, at.number(use.declaration.module))
    for layer in list(use.user.outward())[: use.user.level - use.minmod.level]:
        record = at.out.apply("DLSP", at.out.simple(record), at.number(layer))
    return record
