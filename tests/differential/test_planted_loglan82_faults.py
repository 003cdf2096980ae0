"""The judge of Loglan'82 is shown to work: each test makes the lowering or a pass wrong in one way."""

import pytest
from attrs import evolve

import miniloglan
from miniloglan import optimizer
from miniloglan.ir.code import MAIN, NO_OBJECT, Assign, Block, Const, Field, Register, Temp
from miniloglan.ir.traversal import name_of, rewritten, walk, with_bodies, with_values
from miniloglan.lowering import arguments, coroutines, expressions
from miniloglan.lowering.plan import Plan
from miniloglan.syntax import tree


def a_wrong_virtual(monkeypatch):
    """Every object runs the same one of the redeclarations."""

    def dispatch(at, callee, link):
        return Const(min([at.plan.numbers[each] for each in at.plan.survey.candidates(callee)], default=0))

    monkeypatch.setattr(arguments, "dispatch", dispatch)


def a_reference_that_survives_kill(monkeypatch):
    """Only the variable that is named becomes none."""
    right = coroutines.kill

    def kill(at, node, span):
        if isinstance(node, tree.Name):
            at.out.assign(expressions.target(at, node).locate(), NO_OBJECT)
        else:
            right(at, node, span)

    monkeypatch.setattr(coroutines, "kill", kill)


def copying_out_from_left_to_right(monkeypatch):
    right = arguments.copy_out
    monkeypatch.setattr(
        arguments, "copy_out", lambda at, places, values: right(at, places[::-1], values[::-1])
    )


def no_last_will_of_a_class(monkeypatch):
    right = Plan.last_will
    monkeypatch.setattr(Plan, "last_will", lambda plan, layer: None if layer.is_class else right(plan, layer))


def detach_to_the_main_program(monkeypatch):
    monkeypatch.setattr(coroutines, "detach", lambda at, span: coroutines._transfer(at, MAIN))


def a_check_lifted_from_a_loop_that_replaces_its_array(monkeypatch):
    """An index is checked against the array that its variable had before the loop."""

    def lifted(loop):
        if not (isinstance(loop, Block) and loop.repeats):
            return [loop]
        loaded = {each.target: each.value for each in walk(loop.body) if isinstance(each, Assign)}
        before = {}

        def stale(value):
            if name_of(value) != "is outside":
                return value
            array, offset = value.arguments
            variable = loaded.get(array) if isinstance(array, Temp) else array
            if not (isinstance(variable, Field) and isinstance(variable.record, Register)):
                return value
            return evolve(value, arguments=(before.setdefault(variable, Temp("reference")), offset))

        changed = with_values([loop], stale)
        return [*[Assign(copy, variable) for variable, copy in before.items()], *changed]

    def lift(routine):
        return rewritten(
            routine.body, lambda statements: [new for each in statements for new in lifted(each)]
        )

    wrong = optimizer.Pass("wrong", lambda program: with_bodies(program, lift), hides=True)
    monkeypatch.setattr(optimizer, "PASSES", (wrong, *optimizer.PASSES))


@pytest.mark.parametrize(
    "plant",
    [
        a_wrong_virtual,
        a_reference_that_survives_kill,
        copying_out_from_left_to_right,
        no_last_will_of_a_class,
        detach_to_the_main_program,
        a_check_lifted_from_a_loop_that_replaces_its_array,
    ],
)
def test_the_fuzzer_finds_and_shrinks(plant, monkeypatch):
    plant(monkeypatch)
    findings = miniloglan.fuzz(seed=1, count=300, native=0, jobs=1, language="loglan82")
    found = next((finding for finding in findings if finding.disagreement), None)
    assert found
    lines = len(found.shrunk.splitlines())
    print(
        f"seed {found.seed}: {len(found.source.splitlines())} lines shrunk to {lines}; {found.disagreement}"
    )
    assert lines <= 40
    shrunk = miniloglan.loads(found.shrunk, "shrunk.log")
    assert not miniloglan.compare(shrunk, max_steps=100_000).agreed
    monkeypatch.undo()
    assert miniloglan.compare(shrunk).agreed
