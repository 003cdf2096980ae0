"""Gives an innermost counting loop a second version, without the checks that can be made before it.

A trial comes first. It makes each check that comes out the same in every round, and tries each index that
moves with the counter at both ends. If all pass, the fast version runs. If not, the loop runs as it was, and
fails in the round in which it has to. So a handler finds everything as it would have.

    do                                            if covers(a, i, n, 1, 0) then
      if i > n then goto L1                         the loop without the check
      if is outside(a, i) then error(index)  =>   else
      sum := sum + a(i); i := i + 1                 the loop as it was
    od L1:                                        fi
"""

from collections import Counter

from attrs import evolve

from miniloglan.ir import code
from miniloglan.ir.builder import Builder
from miniloglan.ir.code import FALSE, TRUE, Assign, Code, Const, Statement, Temp
from miniloglan.ir.loops import Counting, counting
from miniloglan.ir.traversal import name_of, operands, rewritten, targets, walk, with_bodies, within
from miniloglan.optimizer.effects import ANYTHING, Effects, key_of
from miniloglan.optimizer.trial import Trial, outside_failures

# A longer body is not worth a copy, and a loop of fewer rounds gains nothing by a trial.
_LONGEST, _FEW_ROUNDS = 250, 10


def lift_checks(program: Code) -> Code:
    effects = Effects(program)

    def sequence(statements: list[Statement]) -> list[Statement]:
        kept: list[Statement] = []
        for each in statements:
            loop = counting(each) if type(each) is code.Block and each.repeats else None
            kept += _versions(program, effects, each, loop, kept[-1]) if loop and kept else [each]
        return kept

    lifted = with_bodies(program, lambda routine: rewritten(routine.body, sequence))
    changed = [each for number, each in lifted.routines.items() if each is not program.routines[number]]
    if any(name_of(each) == "model_row" for routine in changed for each in walk(routine.body)):
        return with_bodies(
            lifted, lambda routine: rewritten(routine.body, lambda each: _marking_rows(program, each))
        )
    return lifted


def _marking_rows(program: Code, statements: list[Statement]) -> list[Statement]:
    """What is known of the rows of arrays holds only until one of them is replaced."""
    out = Builder(program.dialect)
    for statement in statements:
        out.emit(statement)
        if any(
            isinstance(each, code.Element | code.Addressed) and each.kind == "reference"
            for each in targets(statement)
        ):
            out.do("rows change")
    return out.statements


def _versions(
    program: Code, effects: Effects, whole: Statement, loop: Counting, before: Statement
) -> list[Statement]:
    assert isinstance(whole, code.Block)
    inside = walk(loop.rounds)
    if any(loop.counter in targets(each) for each in inside):
        return [whole]
    out, bound, step = Builder(program.dialect), loop.bound, loop.step
    advance = Assign(loop.counter, out.apply("minus" if loop.downward else "plus", loop.counter, step))
    largest = program.dialect.largest_integer
    is_bounded = (
        isinstance(bound, Const) and isinstance(step, Const) and 0 <= step.value <= largest - abs(bound.value)
    )
    if isinstance(loop.counter, Temp) and is_bounded:
        whole = evolve(whole, body=[whole.body[0], *loop.rounds, advance])
    usual = outside_failures(loop.rounds)
    has_loops = any(type(each) is code.Block and each.repeats for each in usual)
    if has_loops or len(usual) > _LONGEST or (loop.known_rounds(before) or _FEW_ROUNDS) < _FEW_ROUNDS:
        return [whole]
    # What a handler changes matters only if the fast version still has a check that calls one.
    hoped = Counter(key for each in usual for key in effects.of(each))
    feared = Counter(key for each in inside for key in effects.of(each))
    for changed in hoped, feared:
        out = Builder(program.dialect)
        is_done = out.variable("is_done", FALSE)
        with out.block() as too_risky:
            if changed[ANYTHING] or changed[key_of(loop.counter)] or key_of(loop.counter) is ANYTHING:
                break
            trial = Trial(out, too_risky, loop, changed.copy())
            if not (fast := trial.fast_version(largest)):
                break
            out.statements += _relabelled(
                [evolve(whole, body=[whole.body[0], *_without_unused(fast), advance])]
            )
            out.assign(is_done, TRUE)
        if all(changed[key] or type(key) is Temp for each in walk(fast) for key in effects.of(each)):
            return [*out.statements, code.If(out.negated(is_done), [whole])]
    return [whole]


def _without_unused(statements: list[Statement]) -> list[Statement]:
    """An index that the trial has taken over need not be worked out."""
    used = {
        each
        for each in within([value for one in walk(statements) for value in operands(one)])
        if type(each) is Temp
    }

    def is_needed(each: Statement) -> bool:
        return (
            not (type(each) is Assign and type(each.target) is Temp)
            or each.target.variable
            or each.target in used
        )

    return rewritten(statements, lambda sequence: list(filter(is_needed, sequence)))


def _relabelled(statements: list[Statement]) -> list[Statement]:
    """A copy with labels of its own."""
    labels = {each.label: code.Label() for each in walk(statements) if isinstance(each, code.Block)}

    def renamed(each: Statement) -> Statement:
        if isinstance(each, code.Block | code.Leave):
            return evolve(each, label=labels.get(each.label, each.label))
        return each

    return rewritten(statements, lambda sequence: list(map(renamed, sequence)))
