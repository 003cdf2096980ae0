"""Expressions. Operands go from left to right, so one is pinned where a later one calls something."""

from collections.abc import Sequence

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.base.values import Value
from miniloglan.ir import code
from miniloglan.ir.code import FALSE, NO_OBJECT, TRUE, Const, Expression, Statement, Temp, empty
from miniloglan.lowering import calls, places, records, standard, telling
from miniloglan.lowering.context import Context
from miniloglan.lowering.faults import check, check_present, checked, fail, note_of
from miniloglan.lowering.plan import DIVISIONS
from miniloglan.semantics import types
from miniloglan.semantics.analysis import last_name
from miniloglan.semantics.expressions import LOGICAL, operator_types
from miniloglan.semantics.modules import Constant, Variable, declaring_module
from miniloglan.semantics.types import INTEGER, REAL, Type
from miniloglan.syntax import tree


def values(at: Context, nodes: Sequence[tree.Expression], wanted: Sequence[Type]) -> list[Expression]:
    return [
        (at.out.pinned if pin else at.out.simple)(value_as(at, node, type))
        for node, type, pin in zip(nodes, wanted, at.plan.acting_after(nodes), strict=True)
    ]


def value_as(at: Context, node: tree.Expression, wanted: Type) -> Expression:
    return places.converted(at, value(at, node), at.analysis.types[node], wanted, node.span)


def value(at: Context, node: tree.Expression) -> Expression:
    if node in at.analysis.calls:
        return called(at, node)
    match node:
        case tree.Name():
            if isinstance(meant := at.analysis.meaning(node), Constant):
                return _constant(at, at.analysis.constants[meant])
        case tree.Literal():
            return NO_OBJECT if node.kind == "none" else _constant(at, node.value)
        case tree.Operation():
            return _class_test(at, node) if node.operators[0] in ("is", "in") else _operation(at, node)
        case tree.Parenthesized():
            return value(at, node.inner)
        case tree.Unary():
            return _unary(at, node)
        case tree.New():
            return calls.new(at, node)
        case tree.This():
            layer = at.module_named(node.name)
            around = next(each for each in at.text.outward() if each.has_layer(layer))
            return telling.used(at, node, records.record(at, around, layer))
        case tree.Qua():
            reference = at.out.simple(telling.followed(at, node, value(at, node.operand)))
            with at.out.when(
                at.out.negated(records.is_in(at, reference, at.module_named(node.name))), check=True
            ):
                check_present(at, reference, node.span)
                fail(at, Fault.IMPROPER_QUA, node.span)
            return reference
    return target(at, node).locate()


def called(at: Context, node: tree.Node) -> Expression:
    form = at.analysis.calls[node]
    return (
        calls.routine_call(at, node, form)
        if isinstance(form, types.Header)
        else standard.call(at, node, form)
    )


def _constant(at: Context, value: Value) -> Const:
    if isinstance(value, str):
        return at.tables.string(value)
    return Const(value, "boolean" if type(value) is bool else "real" if type(value) is float else "integer")


def holder(at: Context, node: tree.Expression, pin: bool = False) -> Expression:
    """The record in which a name is declared. After a dot it is yet to be checked."""
    if isinstance(node, tree.Attribute):
        return (at.out.pinned if pin else at.out.simple)(telling.followed(at, node, value(at, node.owner)))
    assert isinstance(node, tree.Name)
    use = at.analysis.bindings[node]
    declarer = declaring_module(use.declaration)
    assert use.minmod and declarer
    return telling.used(at, node, records.record(at, use.minmod, declarer))


def target(at: Context, node: tree.Expression, pin: bool = False) -> places.Target:
    """A variable or an element. With `pin` it stays the same place, whatever is assigned later."""
    if last_name(node):
        declared = at.analysis.meaning(node)
        assert isinstance(declared, Variable)
        return places.variable(
            at, declared, holder(at, node, pin), node.span, isinstance(node, tree.Attribute)
        )
    assert isinstance(node, tree.Apply)
    array, type, out = value(at, node.target), at.analysis.types[node.target], at.out
    for index_node in node.arguments:
        assert isinstance(type, types.Array)
        array = (out.pinned if pin or at.plan.acts(index_node) else out.simple)(
            telling.followed(at, node, array)
        )
        index = (out.pinned if pin else out.simple)(value_as(at, index_node, INTEGER))
        found, type = places.element(at, array, index, type.element, node.span), type.element
        if index_node is not node.arguments[-1]:
            array = found.locate()
    return found


def _unary(at: Context, node: tree.Unary) -> Expression:
    operand = value(at, node.operand)
    if node.operator != "-":
        return at.out.negated(operand) if node.operator == "not" else operand
    if isinstance(operand, Const) and operand.value >= 0:
        return Const(-operand.value, operand.kind)
    return checked(at, "negate real" if operand.kind == "real" else "negate", node.span, operand)


def _class_test(at: Context, node: tree.Operation) -> Expression:
    reference, named, exactly = (
        at.out.simple(value(at, node.operands[0])),
        node.operands[1],
        node.operators[0] == "is",
    )
    if not isinstance(named, tree.TypeName):
        layer = at.module_named(named)
        if exactly:
            return at.out.apply("=", at.out.apply("id", reference), at.number(layer))
        return places.fits(at, reference, types.Instance(layer))
    if exactly:  # no object is exactly a coroutine or a process
        return FALSE
    return places.fits(at, reference, types.PROCESS if named.base == "process" else types.COROUTINE)


def _operation(at: Context, node: tree.Operation) -> Expression:
    first = node.operands[0]
    left, type = value(at, first), at.analysis.types[first]
    for symbol, operand in zip(node.operators, node.operands[1:], strict=True):
        found = operator_types(symbol, type, at.analysis.types[operand])
        assert found
        if symbol in ("andif", "orif") or (symbol in LOGICAL and at.analysis.dialect.stops_early):
            left = _conditional(at, symbol.removesuffix("if"), left, operand)
            continue
        left = places.converted(at, left, type, found[0], first.span)
        left = at.out.pinned(left) if at.plan.acts(operand) else left
        right = value_as(at, operand, found[0])
        if found[0] == types.REFERENCE:
            same = _same(at, [(left, type), (right, at.analysis.types[operand])])
            left, type = same if symbol == "=" else at.out.negated(same), found[1]
        else:
            left, type = _binary(at, symbol, left, right, found[0], first.span.to(operand.span)), found[1]
    return left


def _conditional(at: Context, symbol: str, left: Expression, operand: tree.Expression) -> Expression:
    with at.out.into([]) as statements:
        right = value(at, operand)
    result = Temp("boolean")
    evaluated = [*statements, code.Assign(result, right)]
    decided: list[Statement] = [code.Assign(result, FALSE if symbol == "and" else TRUE)]
    at.out.emit(code.If(left, evaluated, decided) if symbol == "and" else code.If(left, decided, evaluated))
    return result


def _same(at: Context, sides: list[tuple[Expression, Type]]) -> Expression:
    """Every dead reference is none."""
    others = [side for side in sides if side[0] is not NO_OBJECT] or sides
    notes = [note for _, type in others for note in note_of(at, type)]
    references = [reference for reference, _ in others]
    return at.out.apply(
        "same" if others[1:] else "is none", *references, *notes * (len(notes) == len(others))
    )


def _binary(
    at: Context, symbol: str, left: Expression, right: Expression, type: Type, span: Span
) -> Expression:
    out = at.out
    name = f"{symbol} real" if type == REAL and symbol in ("+", "-", "*", "/") else symbol
    if symbol not in DIVISIONS or (isinstance(right, Const) and right.value):
        return checked(at, name, span, left, right)
    right = out.simple(right)
    is_zero = out.apply("=", right, zero := empty(right.kind))
    if not at.is_owner:
        check(at, is_zero, Fault.DIVISION_BY_ZERO, span)
        return checked(at, name, span, left, right)
    with out.when(is_zero, check=True) as choice:  # after `wind`, the division yields 0
        result = out.copy(zero)
        fail(at, Fault.DIVISION_BY_ZERO, span, goes_on=True)
    with out.into(choice.otherwise):
        out.assign(result, checked(at, name, span, left, right))
    return result
