"""Entering blocks, calling routines, and `new`: the report's schemes II, III, VIII, X and XI."""

from collections.abc import Sequence

from attrs import frozen

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code
from miniloglan.ir.code import NO_OBJECT, Const, Expression, Temp
from miniloglan.ir.layout import kind_of_type
from miniloglan.lowering import arguments, expressions, faults, places, processes, records
from miniloglan.lowering.context import Context
from miniloglan.lowering.faults import check
from miniloglan.lowering.survey import Callee, is_indirect, parts_of_call
from miniloglan.semantics import types
from miniloglan.semantics.modules import Module
from miniloglan.semantics.types import Header
from miniloglan.syntax import tree


@frozen
class Entry:
    """The routine of this `number` is to run for `callee`, by a `subroutine` of the report's Appendix G.

    Where `is_alien` holds, the link is another process, which has to run it.
    """

    callee: Callee
    number: Expression
    link: Expression
    subroutine: str
    span: Span
    is_alien: Expression | None = None


def plain_block(at: Context, block: Module) -> None:
    """Scheme II."""
    _enter(at, Entry(block, at.number(block), records.own(at), "blockentering", block.node.span), [], [])


def prefixed_block(at: Context, block: Module) -> None:
    """Scheme III."""
    given = arguments.actual_parameters(at, types.parameters_of(block), block.node.arguments)
    _enter(
        at, Entry(block, at.number(block), records.own(at), "prefixed blockentering", block.node.span), *given
    )


def routine_call(at: Context, node: tree.Node, header: Header) -> Expression:
    callee = at.plan.survey.callee(parts_of_call(node)[0], header)
    if isinstance(callee, Header):
        value = _formal_call(at, node, header, callee)
    else:
        value = _non_formal_call(at, node, header, callee)
    wanted = header.result
    if wanted and is_indirect(callee) and at.analysis.dialect.has_objects and types.is_reference(wanted):
        found = [each.result.type for each in at.plan.survey.candidates(callee) if each.result]
        if not all(types.surely_fits(type, wanted) for type in found):
            return places.converted(at, value, types.REFERENCE, wanted, node.span)
    return value


def _non_formal_call(at: Context, node: tree.Node, header: Header, callee: Module) -> Expression:
    """Scheme VIII. The headers that a virtual wants of its arguments are known only once it is chosen."""
    name, nodes = parts_of_call(node)
    link, passed = expressions.holder(at, name, any(map(at.plan.acts, nodes))), {}
    given = arguments.actual_parameters(
        at, header.parameters, nodes, lambda closure, index: passed.update({index: closure})
    )
    is_alien = _check_holder(at, name, link, callee, node.span)
    number = arguments.dispatch(at, callee, link)
    for index, closure in passed.items() if callee.node.virtual else ():
        arguments.check_header(at, closure, index, callee, number, nodes[index].span)
    subroutine = "simple " * _is_simple(at, callee) + "non-formal procedure"
    return _enter(at, Entry(callee, number, link, subroutine, node.span, is_alien), *given, header.result)


def new(at: Context, node: tree.New) -> Expression:
    """Scheme X."""
    made = at.module_named(node.name)
    name = tree.Attribute(node.owner, node.name, span=node.span) if node.owner else node.name
    link = expressions.holder(at, name, any(map(at.plan.acts, node.arguments)))
    given = arguments.actual_parameters(at, types.parameters_of(made), node.arguments)
    if is_alien := _check_holder(at, name, link, made, node.span):
        check(at, is_alien, Fault.FOREIGN_VARIABLE, node.span)
    entry = Entry(made, at.number(made), link, "simple " * _is_simple(at, made) + "class", node.span)
    return _enter(at, entry, *given, types.Instance(made) if at.analysis.dialect.has_objects else None)


def _formal_call(at: Context, node: tree.Node, header: Header, shape: Header) -> Expression:
    """Scheme XI."""
    name, nodes = parts_of_call(node)
    closure = at.out.pinned(arguments.formal_routine(at, name))
    number, link = at.out.apply("first", closure), at.out.apply("second", closure)

    def check_passed(passed: Expression, index: int) -> None:
        arguments.check_header(at, passed, index, shape, number, nodes[index].span)

    given = arguments.actual_parameters(at, header.parameters, nodes, check_passed)
    layers = {at.number(each.enclosing): None for each in at.plan.survey.candidates(shape) if each.enclosing}
    is_alien = at.out.apply("is foreign", link) if at.plan.has_processes else None
    if at.analysis.dialect.has_objects:
        _check_chain(at, at.out.apply("is cut", link, *layers), is_alien, node.span)
    return _enter(
        at, Entry(shape, number, link, "formal procedure", node.span, is_alien), *given, header.result
    )


def _check_holder(
    at: Context, name: tree.Expression, link: Expression, callee: Module, span: Span
) -> Expression | None:
    """Gives the test for its being another process, if it can be one."""
    if not isinstance(name, tree.Attribute):
        return None
    assert callee.enclosing
    faults.check_present(at, link, name.span, layer=callee.enclosing)
    is_alien = at.out.apply("is foreign", link) if at.plan.may_be_process(callee.enclosing) else None
    _check_chain(at, at.out.apply("is cut above", link, at.number(callee.enclosing)), is_alien, span)
    return is_alien


def _check_chain(at: Context, is_cut: Expression, is_alien: Expression | None, span: Span) -> None:
    check(
        at,
        at.out.apply("and", at.out.negated(is_alien), is_cut) if is_alien else is_cut,
        Fault.CHAIN_CUT,
        span,
    )


def _is_simple(at: Context, callee: Module) -> bool:
    """Whether entering it loads a single register."""
    numbers, outer = at.plan.program.numbers, callee.level - 1
    is_around = not callee.prefix and callee.enclosing in at.text.surroundings
    return is_around and numbers[at.text][:outer] == numbers[callee][:outer]


def _enter(
    at: Context,
    entry: Entry,
    given: Sequence[Expression],
    outputs: "arguments.Outputs",
    result: types.Type | None = None,
) -> Expression:
    kinds = [kind_of_type(type) for type in (*filter(None, [result]), *[type for _, type in outputs])]
    candidates = tuple(map(at.tables.routine, at.plan.survey.candidates(entry.callee)))
    if not candidates:  # nothing can be here to call, so no run comes here
        faults.stop(at, Fault.NO_OBJECT, entry.span)
        return code.empty(kinds[0]) if result else NO_OBJECT
    results, number = tuple(map(Temp, kinds)), Const(candidates[0]) if len(candidates) == 1 else entry.number
    call = code.Call(
        number, candidates, entry.link, tuple(given), results, at.site(entry.span), entry.subroutine
    )
    if isinstance(entry.callee, Module) and entry.callee.is_process:
        processes.make(at, entry.callee, call, entry.span)
    elif entry.is_alien:
        with at.out.when(entry.is_alien) as choice:
            processes.alien_call(at, entry.callee, call, entry.span)
        with at.out.into(choice.otherwise):
            _call_here(at, entry, call)
    else:
        _call_here(at, entry, call)
    if is_indirect(entry.callee):  # the outputs of the routine that ran may be of other types
        outputs = [
            (target, types.REFERENCE if types.is_reference(type) else type) for target, type in outputs
        ]
    come_back(at, outputs, results[bool(result) :], entry.span)
    return results[0] if result else NO_OBJECT


def _call_here(at: Context, entry: Entry, call: code.Call) -> None:
    candidates = at.plan.survey.candidates(entry.callee)
    check(at, at.out.apply("stack is full"), Fault.STACK, entry.span)
    at.out.emit(call)
    if "typerror" in at.plan.handled and any(map(at.plan.guarded_parameters, candidates)):
        with at.out.when(faults.REFUSED, check=True):
            at.out.assign(faults.REFUSED, code.FALSE)
            faults.fail(at, Fault.WRONG_TYPE, entry.span)
    if at.plan.has_processes and any(map(at.plan.returns_mask, candidates)):
        at.out.do("make_planned_changes")


def come_back(at: Context, outputs: "arguments.Outputs", results: Sequence[Temp], span: Span) -> None:
    """Copying out is the caller's work, so a caller that is unwound does none."""
    faults.check_own_chain(at, span)
    faults.unwind_if_told(at)
    arguments.copy_out(at, outputs, results)
