"""`raise`, and the routine that raises one signal: it finds the handler and calls it.

The active records that have handlers form a list, the nearest first, and each coroutine has its own.
"""

from collections.abc import Sequence

from miniloglan.base.faults import Fault, unhandled
from miniloglan.ir import code, layout
from miniloglan.ir.code import FALSE, MAIN, NO_OBJECT, TRUE, ZERO, Const, Expression, Field, Temp, empty
from miniloglan.ir.layout import DIMENSION, Kind, kind_of_type
from miniloglan.lowering import arguments, calls, faults
from miniloglan.lowering.context import Context, Tables
from miniloglan.lowering.faults import NEAREST_OWNER
from miniloglan.semantics.modules import Module, Signal
from miniloglan.syntax import tree


def raise_statement(at: Context, node: tree.Raise) -> None:
    signal = at.analysis.meaning(node.signal)
    assert isinstance(signal, Signal)
    given, outputs = arguments.actual_parameters(at, signal.parameters, node.arguments)
    _check_formal_types(at, signal, node.arguments, given)
    if not at.plan.handlers:
        faults.stop(at, unhandled(node.signal.key, node.span), node.span)
        return
    kinds: list[Kind] = ["boolean", *[kind_of_type(type) for _, type in outputs]]
    handled, *results = at.call(signal, MAIN, given, kinds, node.span, "raise")
    with at.out.when(at.out.negated(handled), check=True):
        faults.stop(at, unhandled(node.signal.key, node.span), node.span)
    calls.come_back(at, outputs, results, node.span)


def _check_formal_types(
    at: Context, signal: Signal, nodes: Sequence[tree.Expression], given: list[Expression]
) -> None:
    """A signal has no record in which a handler could find its formal types, so `raise` checks them."""
    declared = [(name, group) for group in signal.groups for name in group.names]
    inputs = [(*each, node) for each, node in zip(declared, nodes, strict=True) if each[1].mode != "output"]
    values = {name.key: value for (name, _, _), value in zip(inputs, given, strict=True)}
    formals = {name.key for name, group in declared if group.type is None}
    for name, group, node in inputs:
        written = group.type if isinstance(group.type, tree.TypeName) else None
        if written and isinstance(written.base, tree.Name) and written.base.key in formals:
            number = at.out.apply("plus", values[written.base.key], Const(written.dimensions * DIMENSION))
            misfits = at.out.negated(at.out.apply("conforms", values[name.key], number))
            faults.check(at, misfits, Fault.WRONG_TYPE, node.span)


def raising(tables: Tables, signal: Signal) -> code.Routine:
    """Its results are whether there was a handler, and the signal's outputs."""
    out = (at := tables.start(tables.plan.main, NO_OBJECT)).out
    values = [(each.mode, Temp(kind_of_type(each.type), variable=True)) for each in signal.parameters]
    inputs = [temp for mode, temp in values if mode != "output"]
    outputs = [temp for mode, temp in values if mode != "input"]
    out.emit(code.Open({}, []))
    for temp in [each for each in outputs if each not in inputs]:
        out.assign(temp, empty(temp.kind))
    faults.end_unwinding(at)
    handlers = _handlers(at, signal)
    owner, chosen = _search(at, handlers, outputs)
    with out.when(out.apply("stack is full"), check=True):  # a handler may raise its own signal
        faults.stop(at, Fault.STACK, None)
    nearest = out.copy(NEAREST_OWNER)
    out.assign(NEAREST_OWNER, owner)
    for handler in dict.fromkeys(filter(None, handlers.values())):
        with out.when(out.apply("=", chosen, at.number(handler))):
            given, taken = (inputs, outputs) if handler.parameters else ([], [])
            may_return = TRUE if signal.module and handler.node.signals else FALSE
            results = at.call(handler, owner, [*given, may_return], [temp.kind for temp in taken])
            for temp, result in zip(taken, results, strict=True):
                out.assign(temp, result)
    out.assign(NEAREST_OWNER, nearest)
    out.emit(code.Finish((TRUE, *outputs)))
    kinds, name = (TRUE.kind, *[temp.kind for temp in outputs]), f"raise {signal.name.text}"
    return code.Routine(
        tables.routine(signal),
        name,
        None,
        None,
        False,
        tuple(inputs),
        kinds,
        {},
        out.statements,
        is_rare=True,
    )


def _handlers(at: Context, signal: Signal) -> dict[int, Module | None]:
    """By the number of each possible owner."""
    layers = {handler.enclosing: None for handler in at.plan.handlers}
    owners = [owner for layer in layers if layer for owner in at.plan.survey.instances(layer)]
    return {at.plan.numbers[owner]: at.plan.handler(owner, signal) for owner in owners}


def _search(at: Context, handlers: dict[int, Module | None], outputs: list[Temp]) -> tuple[Temp, Temp]:
    out, table = at.out, {owner: at.plan.numbers[found] if found else 0 for owner, found in handlers.items()}
    owner, chosen = out.variable("owner", NEAREST_OWNER), Temp("integer", "handler", variable=True)
    with out.block(repeats=True) as found_one:
        with out.when(out.apply("is", owner, NO_OBJECT)):
            out.emit(code.Finish((FALSE, *outputs)))
        out.assign(chosen, code.lookup(table, out.apply("id", owner)))
        whole = out.negated(out.apply("is cut", owner, *map(Const, table)))
        out.leave_if(out.apply("and", out.apply("=/=", chosen, ZERO), whole), found_one)
        out.assign(owner, Field(owner, layout.OUTER_OWNER))
    return owner, chosen
