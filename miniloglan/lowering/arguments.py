"""What a caller hands over for each parameter: the report's scheme IX.

Every argument is evaluated before the callee's record is made, so a call inside one does no harm.
"""

from collections.abc import Callable, Sequence

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code
from miniloglan.ir.code import Const, Expression, Temp
from miniloglan.lowering import expressions, places, records
from miniloglan.lowering.context import Context
from miniloglan.lowering.faults import check, check_present
from miniloglan.lowering.survey import Callee
from miniloglan.semantics import types
from miniloglan.semantics.binding import overrider
from miniloglan.semantics.modules import Module
from miniloglan.semantics.types import Header, Parameter
from miniloglan.syntax import tree

# The targets of the parameters that are copied out, with the types of those parameters.
Outputs = list[tuple[places.Target, types.Type]]


def actual_parameters(
    at: Context,
    parameters: Sequence[Parameter],
    nodes: Sequence[tree.Expression],
    passed: Callable[[Expression, int], None] = lambda closure, index: None,
) -> tuple[list[Expression], Outputs]:
    """Scheme IX. `passed` is told of each procedure or function among them, and of its index."""
    arguments: list[Expression] = []
    outputs: Outputs = []
    pins = at.plan.acting_after(nodes)
    for index, (parameter, node) in enumerate(zip(parameters, nodes, strict=True)):
        if parameter.type == types.TYPE:
            value = _type(at, node)
        elif isinstance(parameter.type, Header):
            value = _routine(at, node)
        elif parameter.mode == "input":
            value = _given(
                at, expressions.value(at, node), at.analysis.types[node], parameter.type, node.span
            )
        elif not at.analysis.dialect.copies_parameters:
            value = _address(expressions.target(at, node).locate())
        else:
            target = expressions.target(at, node, pin=True)
            outputs.append((target, parameter.type))
            value = target.locate()
            if parameter.mode == "output":
                continue
            value = _given(at, value, target.type, parameter.type, node.span)
        arguments.append(at.out.pinned(value) if pins[index] else value)
        if isinstance(parameter.type, Header):
            passed(arguments[-1], index)
    return arguments, outputs


def copy_out(at: Context, outputs: Outputs, results: Sequence[Temp]) -> None:
    for (target, type), result in reversed(list(zip(outputs, results, strict=True))):
        places.store(at, target, result, type)


def _routine(at: Context, node: tree.Expression) -> Expression:
    """Schemes IX.a and IX.b: a routine with its static link, which a formal one has already."""
    routine = at.analysis.meaning(node)
    if not isinstance(routine, Module):
        return formal_routine(at, node)
    link = expressions.holder(at, node)
    if isinstance(node, tree.Attribute):
        check_present(at, link, node.span)
    return at.out.apply("closure", dispatch(at, routine, link), link)


def formal_routine(at: Context, node: tree.Expression) -> Expression:
    """It is empty in a process's own copy of a record around it."""
    closure = expressions.target(at, node).locate()
    if at.plan.has_processes:
        check(at, at.out.apply("=", at.out.apply("first", closure), code.ZERO), Fault.NO_OBJECT, node.span)
    return closure


def _given(at: Context, value: Expression, found: types.Type, wanted: types.Type, span: Span) -> Expression:
    """Scheme IX.c. Only the callee can tell what its formal types are, so it checks those itself."""
    return value if types.formal_in(wanted) else places.converted(at, value, found, wanted, span)


def _address(place: code.Place) -> Expression:
    """Schemes IX.d and IX.e: the address of a variable, which an output parameter has already."""
    assert not isinstance(place, Temp)
    return place.address if isinstance(place, code.Addressed) else code.AddressOf(place)


def _type(at: Context, node: tree.Expression) -> Expression:
    named = node.base if isinstance(node, tree.TypeName) else node
    if isinstance(named, tree.Attribute):  # the object says nothing of the type, and may be none
        expressions.value(at, named.owner)
    return places.type_number(at, at.analysis.types[node], node, records.own(at), node.span)


def dispatch(at: Context, callee: Module, link: Expression) -> Expression:
    """The number of the routine that a name means in this record."""
    candidates, numbers = at.plan.survey.candidates(callee), at.plan.numbers
    if len(candidates) < 2 or not callee.enclosing:
        return Const(numbers[candidates[0]] if candidates else 0)
    overriders = {numbers[each]: numbers[overrider(callee, each)] for each in callee.enclosing.extensions}
    return code.lookup(overriders, at.out.apply("id", link))


def check_header(
    at: Context, closure: Expression, index: int, callee: Callee, number: Expression, span: Span
) -> None:
    """The report's `check actual parameter`: the caller's header may have said only `proc`."""
    survey, wants = at.plan.survey, {}
    for candidate in survey.candidates(callee):
        header = candidate.parameters[index].type
        assert isinstance(header, Header)
        wants[candidate] = survey.shape_numbers.get(types.shape(header, at.analysis.dialect), 0)
    found = _by_module(at, survey.shape_of_passed, at.out.apply("first", closure))
    check(at, at.out.apply("=/=", found, _by_module(at, wants, number)), Fault.WRONG_HEADER, span)


def _by_module(at: Context, entries: dict[Module, int], number: Expression) -> Expression:
    if len(set(entries.values())) < 2:
        return Const(max(entries.values(), default=0))
    return code.lookup({at.plan.numbers[module]: entry for module, entry in entries.items()}, number)
