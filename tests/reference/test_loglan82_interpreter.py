"""What the corpus and the tables of `tests/loglan82/` do not ask of the reference."""

import pytest
from running import ROOT, full, run

import miniloglan
from miniloglan.differential.comparison import message_of, place_of

STACK = "MEMORY OVERFLOW: the stack limit is reached; `--stack` raises it"


@pytest.mark.parametrize(("scope", "printed"), [("static", [2, 2, 3]), ("quasi-static", [2, 2, 2])])
def test_pi1(scope, printed):
    program = miniloglan.load(ROOT / "tests/programs/classes/three_scopings.log")
    assert list(map(float, run(program, "reference", scope=scope).text.split())) == printed


@pytest.mark.parametrize("engine", ["auto", "reference"])
def test_dynamic_scoping_is_refused(engine):
    with pytest.raises(miniloglan.UsageError, match="does not take --scope dynamic for a Loglan'82 program"):
        miniloglan.run(full(""), engine=engine, scope="dynamic")


def test_deep_recursion():
    declaration = (
        "unit sum: function(n: integer): integer; begin if n > 0 then result := n + sum(n - 1) fi end;"
    )
    assert run(full("write(sum(5000))", declaration), "reference").text == "12502500"


@pytest.mark.parametrize("scope", ["static", "quasi-static"])
@pytest.mark.parametrize(
    ("statements", "declarations"),
    [
        ("call r", "unit r: procedure; begin call r end;"),
        ("new A", "var i: integer; unit A: class; begin i := 1; pref A block end end;"),
        (
            "attach(new G)",
            "unit r: procedure; begin call r end; unit G: coroutine; begin return; call r end;",
        ),
        ("raise s", "signal s; handlers when s: raise s end handlers;"),
        ("call r", "unit r: procedure; begin call r end; handlers when memerror: call r end handlers;"),
    ],
    ids=["procedure", "prefix", "coroutine", "handler", "handler of memerror"],
)
def test_runaway_recursion_ends_at_the_stack_limit(statements, declarations, scope):
    outcome = run(full(statements, declarations), "reference", scope=scope, stack=4 << 20)
    assert message_of(outcome) == STACK
    assert "more activations" in outcome.error


def test_steps_are_counted_as_on_the_machine():
    declarations = """var i: integer; signal s; unit A: class; begin inner end;
        unit G: coroutine; begin return; do detach; repeat od end; var c: G;
        unit r: procedure; begin raise s; last_will: write("w") end;
        handlers when s: write("h"); wind end handlers;"""
    statements = "c := new G; for i := 1 to 2 do pref A block begin attach(c) end; call r od; do exit od"
    program = full(statements, declarations)
    endings = set()
    for steps in range(32):
        reference, machine = [run(program, way, max_steps=steps) for way in ("reference", "machine")]
        assert (reference.text, place_of(reference)) == (machine.text, place_of(machine)), steps
        endings.add(reference.status)
    assert endings == {0, 1}


@pytest.mark.parametrize(
    ("inner_handler", "outer_handler", "printed"),
    [
        ("when numerror: write('h'); wind", "when accerror:", "[hwill][prefix][outer]main"),
        ("when numerror: write('h'); terminate", "when accerror:", "[h[prefix][outer]main"),
        ("when accerror:", "when numerror: write('h'); wind", "[h[prefix][outer]main"),
    ],
)
def test_a_fault_in_a_last_will_revives_nothing(inner_handler, outer_handler, printed):
    declarations = f"""var i: integer; signal s;
        unit Prefix: class; begin inner; last_will: write("[prefix]") end;
        unit raises: Prefix procedure; handlers {inner_handler} end handlers;
        begin raise s; last_will: write("["); i := 1 div i; write("will]") end;
        unit outer: procedure; handlers {outer_handler} end handlers;
        begin call raises; write("no"); last_will: write("[outer]") end;
        handlers when s: wind end handlers;"""
    assert run(full('call outer; write("main")', declarations), "reference").text == printed
