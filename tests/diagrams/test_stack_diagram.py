"""The stack diagram, and the recording of a run under it."""

import io
import tracemalloc

import pytest
from pictures import Picture, sample
from running import full, mini

from miniloglan import UsageError, diagram, explain


def stack(program, **options):
    picture = Picture(diagram(sample(program) if isinstance(program, str) else program, "stack", **options))
    assert picture.collisions() == []
    return picture


def values(picture, record):
    return " ".join(picture.box(record).texts[2:])


def test_pi1_is_deepest_inside_c():
    picture = stack("pi1.ml")
    chain = [("1#2", "M#1"), ("3#4", "1#2"), ("C#5", "3#4")]
    assert picture.arrows("dynamic") == picture.arrows("static") == chain
    assert picture.arrows("rebuilt") == [("3#4", "M#1"), ("C#5", "1#2")]
    (c,) = [each for each in explain(sample("pi1.ml"))["modules"] if each["path"] == "M.1.3.C"]
    levels = zip(c["display"], ["M#1", "1#2", "3#4", "C#5"], strict=True)
    assert picture.arrows("register") == sorted((f"D[{register}]", record) for register, record in levels)
    assert values(picture, "1#2") == "A x = 2.0 1 y = 2.0"
    assert values(picture, "3#4") == "A x = 3.0 DLSP gives M#1 3 y = 3.0"


@pytest.mark.parametrize(
    ("moment", "step", "running"),
    [
        ({"step": 1}, 1, "M#1"),
        ({"line": 15}, 6, "B#3"),
        ({"line": 15, "step": 9}, 14, "C#5"),
        ({"step": 13}, 13, "3#4"),
        ({"focus": "B", "max_steps": 12}, 8, "B#3"),
    ],
)
def test_the_moment_can_be_chosen(moment, step, running):
    picture = stack("pi1.ml", **moment)
    assert f"before step {step} " in picture.caption
    assert picture.box(running).texts[0].endswith("(running)")


def test_values_are_those_of_the_moment_though_earlier_steps_are_skipped():
    assert values(stack("pi1.ml", step=14), "3#4").endswith("y = 4.0")
    assert values(stack("pi1.ml", step=14), "1#2") == "A x = 2.0 1 y = 2.0"


@pytest.mark.parametrize(
    ("moment", "message"),
    [
        ({"line": 3}, "no statement runs on line 3. The run ends after step 19."),
        ({"step": 20}, "no statement runs from step 20 on. The run ends after step 19."),
        ({"line": 25, "max_steps": 5}, "on line 25. The run was stopped after 5 steps"),
        ({"step": 0}, "counted from 1"),
    ],
)
def test_a_moment_that_never_comes_is_refused(moment, message):
    with pytest.raises(UsageError, match=message):
        diagram(sample("pi1.ml"), "stack", **moment)


@pytest.mark.parametrize("name", ["pi3.ml", "pi4.ml"])
def test_an_endless_run_is_stopped_and_its_stack_folded(name):
    drawn = diagram(sample(name), "stack", max_steps=500)
    picture = Picture(drawn)
    assert drawn.warnings == ("The run was stopped after 500 steps; --max-steps raises the limit.",)
    assert drawn.warnings[0] in picture.caption
    assert len(picture.having("record")) == 8
    assert len(picture.having("fold")) == 1
    assert {head for _, head in picture.arrows("rebuilt")} == {"M#1"}
    assert picture.collisions() == []


def test_a_run_of_exactly_the_limit_is_not_called_stopped():
    assert diagram(sample("pi1.ml"), "stack", max_steps=19).warnings == ()
    assert diagram(sample("pi1.ml"), "stack", max_steps=18).warnings != ()


def test_a_coroutine_has_a_stack_of_its_own():
    picture = stack("machinery.log", line=14)
    assert picture.arrows("dynamic") == [("pause#5", "counter#4")]
    assert [box.name for box in picture.having("absent")] == ["machinery#1"]
    assert ("D[1]", "machinery#1") in picture.arrows("register")


def test_a_handler_stands_on_the_record_that_raised_the_signal():
    picture = stack("machinery.log", line=28)
    assert ("raise alarm#8", "risky#6") in picture.arrows("dynamic")
    assert values(picture, "handler@28:3#9").endswith("level = 42")
    assert values(picture, "risky#6") == "risky t = cell,  f = twice in cell#2"


def test_copies_arrays_and_what_is_killed():
    before, after = (values(stack("machinery.log", line=line), "machinery#1") for line in (38, 39))
    assert "a = cell#2,  b = cell#3,  same = cell#2" in before
    assert "row = array(0:9) [0.0, 0.1, 0.0," in before
    assert "twin = array(0:9) [7.0, 0.1, 0.0," in before
    assert "letter = 'q',  log = a file" in before
    assert "same = none (was cell#2)" in after
    assert "row = none" in after
    assert "log = none" in after


def test_a_record_that_died_around_the_running_one_is_shown_as_dead():
    classes = """var a: outer; unit outer: class; var n: integer;
        unit inside: coroutine; begin return; detach; n := 1 end inside; end outer; var c: coroutine;"""
    program = full("a := new outer; c := a.new inside; attach(c); kill(a); attach(c)", classes)
    assert "--step 8 shows the stack at the error" in stack(program).caption
    picture = stack(program, step=8)
    assert "SL CHAIN CUT OFF" in picture.caption
    assert "dead" in picture.box("outer#2").texts[1]


def test_output_parameters_show_what_they_stand_for():
    shown = values(stack("parts.ml", line=7), "set#2")
    assert shown == "set a = address of n in M#1 b = address of element 4 of array(3:4)"


@pytest.mark.parametrize("input", ["5", b"5", io.BytesIO(b"5")], ids=["text", "bytes", "file"])
def test_text_that_runs_apart_has_its_objects_display_up_to_an_error(input):
    picture = stack("parts.ml", input=input)
    assert "at its run-time error" in picture.caption
    assert "division by zero" in picture.caption
    assert ("text of user#5", "nested#4") in picture.arrows("dynamic")
    assert picture.arrows("register") == [("D[1]", "M#1"), ("D[2]", "user#3")]
    assert values(picture, "user#3") == "Guard limit = 100 user mine = 105"


def peak_bytes(program, **options):
    tracemalloc.start()
    try:
        diagram(program, "stack", **options)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_skipped_steps_and_dropped_arrays_take_no_memory():
    calls = mini("while true do call p od", "var n: integer; p: proc; begin n := n + 1 end;")
    assert peak_bytes(calls, step=2000) < 1.5 * peak_bytes(calls, step=40)
    arrays = mini("while true do array a dim (1:100000) od", "var a: arrayof real;")
    assert peak_bytes(arrays, max_steps=100) < 8 * 100_000 * 6
