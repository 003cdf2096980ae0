"""Expressions, the places that they name, and the arguments of calls."""

from collections.abc import Sequence
from typing import Any

from miniloglan.base import values
from miniloglan.base.faults import Failed, Fault
from miniloglan.base.source import Span
from miniloglan.reference.loglan82 import control, processes
from miniloglan.reference.loglan82.designators import attribute_of, declaration_of, is_call, unit_named
from miniloglan.reference.loglan82.objects import Char, Closure, Instance, Referent, existing, living, zero_of
from miniloglan.reference.loglan82.standard import standard
from miniloglan.reference.loglan82.state import Evaluation, Faulted, Here, Place, at, fault_at, is_of_type
from miniloglan.reference.loglan82.units import Declaration, Type, Unit
from miniloglan.syntax import tree

Expressions = Sequence[tree.Expression]


def value_of(here: Here, node: tree.Expression) -> Evaluation:
    match node:
        case tree.Name() | tree.Attribute():
            declaration = declaration_of(node, here.text)
            if declaration and declaration.kind == "variable":
                return Place(here.run, (yield from _holder(here, node)), declaration, node.span).get()
            if declaration and declaration.kind == "constant":
                return (yield from _constant(here, declaration))
            return (yield from call(here, node, (), node.span))
        case tree.Literal():
            return None if node.kind == "none" else Char(node.value) if node.kind == "char" else node.value
        case tree.Operation():
            return (yield from _operation(here, node))
        case tree.Apply():
            if is_call(node, here.text):
                return (yield from call(here, node.target, node.arguments, node.span))
            return (yield from place_of(here, node)).get()
        case tree.Unary():
            return values.unary(node.operator, (yield from value_of(here, node.operand)), here.run.dialect)
        case tree.New():
            return (yield from _new(here, node))
        case tree.This():
            return here.this(node)
        case tree.Qua():
            found = at(node.span, existing, (yield from value_of(here, node.operand)))
            if not is_of_type(found, Type(unit_named(node.name, here.text))):
                raise fault_at(node.span, Fault.IMPROPER_QUA)
            return found
    assert isinstance(node, tree.Parenthesized)
    return (yield from value_of(here, node.inner))


def integer_of(here: Here, node: tree.Expression) -> Evaluation:
    return here.run.integer((yield from value_of(here, node)))


def place_of(here: Here, node: tree.Expression) -> Evaluation:
    """The last step to the place is not checked until the place is used."""
    if isinstance(node, tree.Parenthesized):
        return (yield from place_of(here, node.inner))
    if not isinstance(node, tree.Apply):
        declaration = declaration_of(node, here.text)
        assert declaration
        return Place(here.run, (yield from _holder(here, node)), declaration, node.span)
    array = yield from value_of(here, node.target)
    for index in node.arguments[:-1]:
        array = Place(here.run, array, (yield from integer_of(here, index)), node.span).get()
    return Place(here.run, array, (yield from integer_of(here, node.arguments[-1])), node.span)


def _holder(here: Here, node: tree.Expression) -> Evaluation:
    """The object in which `a` or `o.a` is found. It may be none."""
    if isinstance(node, tree.Attribute):
        return (yield from value_of(here, node.owner))
    assert isinstance(node, tree.Name)
    binding = here.text.binding(node)
    assert binding
    return here.reach(node, binding)


def _constant(here: Here, constant: Declaration) -> Evaluation:
    """Its expression has no variable, so any object will do for it."""
    if constant.value is None:
        constant.value = yield from value_of(here._replace(text=constant.layer), constant.node.value)
    return constant.value


def _operation(here: Here, node: tree.Operation) -> Evaluation:
    left = yield from value_of(here, node.operands[0])
    for symbol, operand in zip(node.operators, node.operands[1:], strict=True):
        if symbol in ("is", "in"):
            return _class_test(here, symbol, living(left), operand)
        if (symbol == "andif" and not left) or (symbol == "orif" and left):
            break
        right = yield from value_of(here, operand)
        if left is None or isinstance(left, Referent):
            return (living(left) is living(right)) == (symbol == "=")
        try:
            left = values.binary(symbol, left, right, here.run.dialect)
            continue
        except Failed as failure:
            fault = Faulted(node.operands[0].span.to(operand.span), failure)
        yield from control.raise_fault(here, fault)
        left = 0.0 if symbol == "/" else 0
    return left


def _class_test(here: Here, symbol: str, tested: Any, name: tree.Expression) -> bool:
    wanted = (
        here.text.type_named(name) if isinstance(name, tree.TypeName) else Type(unit_named(name, here.text))
    )
    if symbol == "is":
        return isinstance(tested, Instance) and tested.unit is wanted.base
    return tested is None or is_of_type(tested, wanted)


# Calls


def call(here: Here, target: tree.Expression, nodes: Expressions, span: Span) -> Evaluation:
    """Of a routine: a declared, formal or standard one."""
    declaration = declaration_of(target, here.text)
    if declaration is None:
        assert isinstance(target, tree.Name)
        if target.key == "pass_turn":
            return (yield from processes.give_way(here, span))
        given = []
        for node in nodes:
            given.append((yield from value_of(here, node)))
        if target.key == "exchange":
            return (yield from control.exchange(here, given[0], span))
        return (yield from processes.with_input(here, span, standard, here.run, target.key, given))
    holder = yield from _holder(here, target)
    if declaration.kind == "formal routine":
        closure = _closure(holder, declaration, target.span)
        arguments = yield from arguments_of(here, declaration.unit, nodes, closure.unit)
    else:
        arguments = yield from arguments_of(here, declaration.unit, nodes)
        closure = _closure(holder, declaration, target.span)
    result = yield from processes.call(here, closure, arguments, span)
    promised = declaration.unit.result
    return _as_declared(here, result, promised, span) if promised else None


def _new(here: Here, node: tree.New) -> Evaluation:
    if node.owner:
        declaration = attribute_of(node.owner, node.name, here.text)
        holder = yield from value_of(here, node.owner)
    else:
        declaration = declaration_of(node.name, here.text)
        holder = yield from _holder(here, node.name)
    assert declaration
    arguments = yield from arguments_of(here, declaration.unit, node.arguments)
    return (yield from processes.call(here, _closure(holder, declaration, node.span), arguments, node.span))


def closure_of(here: Here, node: tree.Expression) -> Evaluation:
    declaration = declaration_of(node, here.text)
    assert declaration
    return _closure((yield from _holder(here, node)), declaration, node.span)


def _closure(holder: Instance, declaration: Declaration, span: Span) -> Closure:
    at(span, existing, holder)
    if declaration.kind == "formal routine":
        if declaration not in holder.cells:  # a process's copy of the record
            raise fault_at(span, Fault.NO_OBJECT)
        given: Closure = holder.cells[declaration]
        return given
    if declaration.is_virtual:
        declaration = holder.unit.last_redeclaration(declaration)
    return Closure(declaration.unit, holder)


def arguments_of(here: Here, header: Unit, nodes: Expressions, behind: Unit | None = None) -> Evaluation:
    """By the header that the caller sees. `behind` is the routine that was given for a formal one."""
    arguments = []
    for parameter, own, node in zip(header.parameters, (behind or header).parameters, nodes, strict=True):
        value = place = None
        if parameter.kind == "formal type":
            value = yield from _type_argument(here, node)
        elif parameter.kind == "formal routine":
            value = yield from closure_of(here, node)
            if behind and _shape(value.unit) != _shape(own.unit):
                raise fault_at(node.span, Fault.WRONG_HEADER)
        elif parameter.mode == "input":
            value = _as_declared(here, (yield from value_of(here, node)), parameter, node.span)
        else:
            place = yield from place_of(here, node)
            place.check()
            if parameter.mode == "inout":
                value = _as_declared(here, place.get(), parameter, node.span)
        arguments.append(control.Argument(value, place, node.span))
    return arguments


def _as_declared(here: Here, value: Any, variable: Declaration, span: Span) -> Any:
    """A formal type is not known yet: it is checked when the value is stored."""
    is_formal = isinstance(variable.type.base, Declaration)
    return value if is_formal else at(span, here.run.converted, value, variable.type)


def _type_argument(here: Here, node: tree.Expression) -> Evaluation:
    base, dimensions = (node.base, node.dimensions) if isinstance(node, tree.TypeName) else (node, 0)
    if isinstance(base, tree.Attribute):
        yield from value_of(here, base.owner)
        return Type(unit_named(base, here.text), dimensions)
    assert isinstance(base, str | tree.Name)
    return at(node.span, here.actual, here.text.type_named(tree.TypeName(base, dimensions)))


def _shape(routine: Unit) -> list[object]:
    """What the check of a header compares. References are left to the check of each value."""
    shape: list[object] = [routine.kind]
    for each in [*routine.parameters, *filter(None, [routine.result])]:
        if each.kind == "variable":
            shape.append((each.mode, None if zero_of(each.type) is None else each.type))
        else:
            shape.append(each.unit.kind if each.kind == "formal routine" else each.kind)
    return shape
