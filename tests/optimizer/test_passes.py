"""What each pass takes out of the listing, and what it has to leave."""

from optimizer.listings import counts, optimized, text_of
from running import ENGINES, ROOT, full, loglan, mini, need_compiler, run

import miniloglan


def test_only_a_recursion_tests_the_stack_and_only_once():
    program = full(
        "write(f(9), leaf)",
        """unit leaf: function: integer; end;
        unit f: function(n: integer): integer; begin
        if n > 1 then result := leaf + f(n - 1) + f(n - 2) fi end;""",
    )
    assert counts(program, "stack is full", "p", "stack-tests") == (2, 0)
    assert counts(program, "stack is full", "f", "stack-tests") == (3, 1)


CLASS = """unit A: class; unit m: procedure; begin call quiet; call loud end; end; var x: A;
    unit quiet: procedure; end; unit loud: procedure; begin {} end;"""


def test_a_chain_is_tested_only_after_a_call_that_can_cut_it():
    statements = "x := new A; call x.m"
    assert counts(full(statements, CLASS.format("")), "chain cut", "m", "chains") == (2, 0)
    assert counts(full(statements, CLASS.format("kill(x)")), "chain cut", "m", "chains") == (2, 1)


def test_dlsp_is_unrolled_unless_its_way_depends_on_the_record():
    assert counts(miniloglan.load(ROOT / "samples/pi1.ml"), "DLSP", "C", "dlsp") == (1, 0)
    program = mini(
        "call outer",
        """outer: proc; var x: integer; A: class q: proc; begin x := 1 end; begin call q end;
        begin new A; block begin A block begin end end end;""",
    )
    assert counts(program, "DLSP", "q", "dlsp") == (1, 1)


def test_a_long_routine_is_cut_and_its_parts_can_leave_a_loop():
    program = full(f"do {'n := n + 1; if n = 700 then exit fi;' * 400} od; write(n)", "var n: integer;")
    assert counts(program, "inner(part of p", "p", "parts") == (0, 7)
    assert len(text_of(program).splitlines()) < 50
    assert [run(program, engine).text for engine in ENGINES] == ["   700"] * 2


def test_only_what_others_reach_keeps_its_cell():
    program = mini(
        "own := 1; call q(given); print(own, shared)",
        "var own, shared, given: integer; q: proc(output k: integer); begin shared := 2; k := 3 end;",
    )
    cells = [[cell.name for cell in optimized(program, skip).main.layout.cells] for skip in ("locals", "")]
    assert cells == [["own", "shared", "given"], ["shared", "given"]]
    assert "own'1 := 1" in text_of(program, "M")


def test_constants_are_folded_but_not_their_faults():
    assert "write_integer(14, 0)" in text_of(mini("print(2 + 3 * 4)"), "M")
    assert counts(
        full("for i := 1 step 2 to 3 do od", "var i: integer;"), "negative step", "p", "folding"
    ) == (1, 0)
    assert "overflow" in text_of(mini("print(9223372036854775807 + 1)"), "M")
    assert " and " in text_of(full("if i > 0 andif i < 9 then write(1) fi", "var i: integer;"))


def test_only_what_cannot_die_is_told_by_its_address():
    classes = "unit A: class; end; unit B: class; end; var x: A, y: B;"
    program = full("x := new A; y := new B; kill(y); if x = none or y = none then write(1) fi", classes)
    assert counts(program, "is none(", "p", "immortals") == (2, 1)


def test_a_record_is_needed_only_where_it_is_looked_at():
    program = full(
        "call leaf(1); call outer",
        """unit leaf: procedure(n: integer); begin write(n) end;
        unit outer: procedure; var n: integer; begin block begin n := 1 end end;""",
    )
    needs = {each.name: each.needs_record for each in optimized(program).routines.values()}
    assert (needs["leaf"], needs["outer"]) == (False, True)
    assert counts(program, "D[2] := MDL", "leaf", "records") == (1, 0)


def test_each_pass_that_changes_the_listing_is_shown():
    shown = loglan("compile", "samples/pi1.ml", "--emit", "passes").stdout.decode()
    stages = [line.split()[3] for line in shown.splitlines() if line.startswith("(* ====")]
    assert stages == ["lowering", "stack-tests", "dlsp", "records"]


def test_what_is_skipped_is_in_the_key_of_the_cache():
    need_compiler()
    assert loglan("run", "samples/pi1.ml").stdout == loglan("run", "samples/pi1.ml", LOGLAN_SKIP="all").stdout
    refused = loglan("run", "samples/pi1.ml", LOGLAN_SKIP="locals,fast")
    assert (refused.returncode, b"`fast`, which is no pass" in refused.stderr) == (2, True)
