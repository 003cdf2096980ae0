"""Statements."""

from collections.abc import Callable, Sequence

from attrs import evolve

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import ZERO, Const, Label, Temp
from miniloglan.lowering import (
    calls,
    coroutines,
    expressions,
    faults,
    places,
    processes,
    routines,
    signals,
    transput,
)
from miniloglan.lowering.context import Context
from miniloglan.semantics.expressions import constant_value
from miniloglan.semantics.types import INTEGER
from miniloglan.syntax import tree

# A `case` whose labels lie within so many values finds its branch in a table.
_WIDEST_TABLE = 1024
_SIMPLE = (tree.Assignment, tree.Call, tree.NewStatement, tree.Write)

_COMMANDS: dict[str, Callable[[Context, tree.Command], None]] = {
    "inner": lambda at, node: routines.inner(at, node.span),
    "return": lambda at, node: routines.leave_module(at, node.span),
    "error": lambda at, node: faults.fail(at, Fault.ERROR_STATEMENT, node.span),
    "wind": lambda at, node: faults.start_unwinding(at, layout.WIND),
    "terminate": lambda at, node: faults.start_unwinding(at, layout.TERMINATE),
    "attach": lambda at, node: coroutines.attach(at, node.arguments[0], node.span),
    "detach": lambda at, node: coroutines.detach(at, node.span),
    "kill": lambda at, node: coroutines.kill(at, node.arguments[0], node.span),
    "resume": lambda at, node: processes.resume(at, node),
    "stop": lambda at, node: processes.stop(at, node.span),
    "accept": lambda at, node: processes.accept(at, node),
    **dict.fromkeys(("enable", "disable"), lambda at, node: processes.change_mask(at, node)),
    "break": lambda at, node: None,
    "print": transput.print_line,
    "open": transput.open_file,
    **dict.fromkeys(("read", "readln"), transput.read),
    **dict.fromkeys(("put", "get"), transput.transfer_values),
    **dict.fromkeys(("putrec", "getrec"), transput.transfer_record),
}


def sequence(at: Context, nodes: Sequence[tree.Statement]) -> None:
    for node in nodes:
        _count_step(at, node.span)
        if at.plan.mode.marks_lines:
            at.out.emit(code.Mark("", at.site(node.span)))
        if at.is_owner:
            with at.out.block() as abandoned:
                _statement(at._replace(abandoned=abandoned), node)
        else:
            _statement(at, node)


def _count_step(at: Context, span: Span) -> None:
    if at.plan.mode.counts_steps:
        at.out.do("step", Const(at.site(span)))


def _statement(at: Context, node: tree.Statement) -> None:
    match node:
        case tree.Assignment():
            _assignment(at, node)
        case tree.Call():
            expressions.called(at, node)
        case tree.If():
            with at.out.when(expressions.value(at, node.condition)) as choice:
                sequence(at, node.then)
            with at.out.into(choice.otherwise):
                sequence(at, node.otherwise)
        case tree.While():
            _while(at, node)
        case tree.For():
            _for(at, node)
        case tree.Write():
            transput.write(at, node)
        case tree.Command():
            _COMMANDS[node.word](at, node)
        case tree.NewStatement():
            calls.new(at, node.new)
        case tree.Module():
            (calls.prefixed_block if node.prefix else calls.plain_block)(at, at.analysis.modules[node])
        case tree.Case():
            _case(at, node)
        case tree.Exit(count, repeat):
            at.out.leave(at.loops[-1 - count][1] if repeat else at.loops[-count][0])
        case tree.Dim():
            _dim(at, node)
        case tree.Raise():
            signals.raise_statement(at, node)
        case tree.MaskedReturn():
            processes.plan_mask(at, node)
            routines.leave_module(at, node.span)
    if at.plan.has_processes and isinstance(node, _SIMPLE) and at.plan.acts(node):
        processes.serve_enabled(at, node.span)


def _assignment(at: Context, node: tree.Assignment) -> None:
    """Several targets get the value from right to left, each from the one before."""
    pin = len(node.targets) > 1 or at.plan.acts(node.value)
    targets = [expressions.target(at, each, pin) for each in node.targets]
    if at.analysis.dialect.checks_target_first:
        place = targets[0].locate()
        targets[0] = evolve(targets[0], locate=lambda: place)
    value, type = expressions.value(at, node.value), at.analysis.types[node.value]
    for target in reversed(targets[1:]):
        place = target.locate()
        value = at.out.pinned(places.converted(at, value, type, target.type, target.span, target.type_number))
        at.out.assign(place, value)
        type = target.type
    places.store(at, targets[0], value, type)


def _dim(at: Context, node: tree.Dim) -> None:
    target = expressions.target(at, node.target, at.plan.acts(node.lower) or at.plan.acts(node.upper))
    place = target.locate() if at.analysis.dialect.checks_target_first else None
    lower, upper = expressions.values(at, [node.lower, node.upper], [INTEGER, INTEGER])
    place = place or target.locate()
    faults.check(at, at.out.apply("<", upper, lower), Fault.BOUNDS, node.span, lower, upper)
    at.out.assign(
        place, faults.attempt(at, "make_array", "memerror", node.span, target.type_number(), lower, upper)
    )


def _while(at: Context, node: tree.While) -> None:
    with at.out.block(repeats=True, site=at.site(node.span)) as end:
        if node.condition:
            at.out.leave_if(at.out.negated(expressions.value(at, node.condition)), end)
        _round(at, node, end)


def _for(at: Context, node: tree.For) -> None:
    out = at.out
    first, step, last = (
        out.pinned(expressions.value_as(at, each, INTEGER)) if each else Const(1)
        for each in (node.first, node.step, node.last)
    )
    if node.step:
        faults.check(at, out.apply("<", step, ZERO), Fault.NEGATIVE_STEP, node.step.span, step)
    counter = expressions.target(at, node.variable).locate()
    out.assign(counter, first)
    with out.block(repeats=True, site=at.site(node.span)) as end:
        out.leave_if(out.apply("<" if node.downward else ">", counter, last), end)
        _round(at, node, end)
        out.assign(
            counter, faults.checked(at, "-" if node.downward else "+", node.variable.span, counter, step)
        )


def _round(at: Context, node: tree.While | tree.For, end: Label) -> None:
    """The end of a round counts as a step, so that `--max-steps` stops an empty loop too."""
    processes.give_way(at, node.span)
    with at.out.block() as round_end:
        sequence(at._replace(loops=(*at.loops, (end, round_end))), node.body)
    _count_step(at, node.span)


def _case(at: Context, node: tree.Case) -> None:
    out = at.out
    selector = out.simple(expressions.value_as(at, node.selector, INTEGER))
    labels = {
        int(constant_value(at.analysis, label)): number
        for number, branch in enumerate(node.branches, 1)
        for label in branch.labels
    }
    chosen = out.variable("", ZERO)
    if labels and len(span := range(min(labels), max(labels) + 1)) <= _WIDEST_TABLE:
        with out.when(out.apply("within", selector, Const(span[0]), Const(span[-1]))):
            out.assign(chosen, code.lookup(labels, selector))
    else:
        for label, number in labels.items():
            with out.when(out.apply("=", selector, Const(label))):
                out.assign(chosen, Const(number))
    _bisect(at, chosen, [node.otherwise, *[branch.body for branch in node.branches]], 0)


def _bisect(at: Context, chosen: Temp, bodies: list[tuple[tree.Statement, ...]], first: int) -> None:
    if len(bodies) == 1:
        sequence(at, bodies[0])
        return
    half = len(bodies) // 2
    with at.out.when(at.out.apply("is among the first", chosen, Const(first + half))) as choice:
        _bisect(at, chosen, bodies[:half], first)
    with at.out.into(choice.otherwise):
        _bisect(at, chosen, bodies[half:], first + half)
