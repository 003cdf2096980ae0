"""A process gives way less often where that takes nothing from the others, so its loops are as fast as any.

A call spends of its turn only if it can recur. An innermost loop that counts, and calls nothing, runs in
stretches.

    do                                    do
      if i > n then goto L1                 if i > n then goto L1
      spend(1); if that fails ...    =>     last := stretch end(i, n, 1000); spend(last - i + 1); ...
      a(i) := 0; i := i + 1                 do if i > last then goto L2; a(i) := 0; i := i + 1 od L2:
    od L1:                                od L1:
"""

from attrs import evolve

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.builder import Builder
from miniloglan.ir.code import Apply, Code, Const, Routine, Statement, Temp
from miniloglan.ir.loops import counting
from miniloglan.ir.traversal import (
    branches,
    name_of,
    rewritten,
    targets,
    walk,
    with_bodies,
    with_branches,
    with_operands,
)
from miniloglan.optimizer.effects import key_of
from miniloglan.optimizer.stack_tests import call_graph
from miniloglan.optimizer.trial import outside_failures

# In rounds.
_STRETCH = 2000


def thin_out(program: Code) -> Code:
    if not program.has_processes:
        return program
    groups = graph.groups(call_graph(program, without=("raise", "process")))
    recurring = {node for group in groups if len(group) > 1 for node in group}

    def thinned(routine: Routine) -> list[Statement]:
        body = rewritten(routine.body, lambda sequence: [_in_stretches(program, each) for each in sequence])
        return body if routine.number in recurring else _spending_only_in_loops(body)

    return with_bodies(program, thinned)


def _spending_only_in_loops(statements: list[Statement]) -> list[Statement]:
    return [
        with_branches(each, list(map(_spending_only_in_loops, branches(each))))
        if isinstance(each, code.Block) and not each.repeats
        else each
        for each in statements
        if name_of(each) != "spend"
    ]


def _in_stretches(program: Code, whole: Statement) -> Statement:
    if not (isinstance(whole, code.Block) and whole.repeats and (loop := counting(whole)) and loop.rounds):
        return whole
    spending, *rounds = loop.rounds
    if not (
        isinstance(spending, code.Do)
        and name_of(spending) == "spend"
        and isinstance(loop.step, Const)
        and loop.step.value > 0
    ):
        return whole
    changed = {key_of(target) for each in walk(rounds) for target in targets(each)}
    waits = (code.Call, code.Transfer, code.Suspend)
    is_plain = not any(
        isinstance(each, waits) or getattr(each, "repeats", False) for each in outside_failures(rounds)
    )
    is_cell = isinstance(loop.bound, code.Field) and isinstance(loop.bound.record, code.Register)
    calls = any(isinstance(each, code.Call) for each in walk(rounds))
    is_steady = (isinstance(loop.bound, Const | Temp) or (is_cell and not calls)) and changed.isdisjoint(
        map(key_of, (loop.counter, loop.bound))
    )
    if not (is_plain and is_steady):
        return whole
    out, test = Builder(program.dialect), whole.body[0]
    out.emit(test)
    span = min(int(loop.step.value) * _STRETCH, program.dialect.largest_integer) * (
        -1 if loop.downward else 1
    )
    last = out.copy(out.apply("stretch end", loop.counter, loop.bound, Const(span)))
    cost = out.copy(out.apply("rounds between", loop.counter, last, loop.step))
    inner = with_operands(test, lambda value: _bounded(value, loop.counter, last))
    label = code.Label()
    assert isinstance(inner, code.If)
    out.emit(code.Block(label, [evolve(inner, then=[code.Leave(label)]), *whole.body[2:]], True, whole.site))
    out.emit(evolve(spending, arguments=(cost,)))
    return evolve(whole, body=out.statements)


def _bounded(value: code.Expression, counter: code.Place, last: Temp) -> code.Expression:
    is_test = isinstance(value, Apply) and value.kind == "boolean" and value.arguments[0] == counter
    return evolve(value, arguments=(counter, last)) if isinstance(value, Apply) and is_test else value
