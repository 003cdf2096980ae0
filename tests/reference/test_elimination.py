import pytest
from rewriting_helpers import CASES, canonical, expected, generated, interpreted, report_program, shown

import miniloglan
from miniloglan.base.options import SCOPES
from miniloglan.cli import main
from miniloglan.reference import elimination
from miniloglan.syntax import tree

ENDLESS = ("extended_inside_itself", "paving_not_nearest")
APPENDIX_D = """
M: block var x: real;
begin
  1: block var x: real; var y: real;
    B: class begin x := y; print(x); inner end B;
  begin
    x := 3; y := 2; 2: new B;
    3: block var x: real; var y: real;
      C: B class begin y := x; print(y); inner end C;
    begin x := 3; y := 4; 4: new C end 3
  end 1
end M"""


def prefixes(source: str) -> list[str]:
    nodes = tree.walk(miniloglan.loads(source).syntax.main)
    return [node.prefix.text for node in nodes if isinstance(node, tree.Module) and node.prefix]


@pytest.mark.parametrize("scope", SCOPES)
def test_two_steps_on_pi1_give_appendix_d(scope):
    result = miniloglan.eliminate(report_program("pi1"), scope, steps=2)
    assert canonical(result.text) == canonical(APPENDIX_D)
    assert (result.steps, result.finished) == (("prefix A of 1", "prefix A of 3"), False)


def test_the_comparison_with_an_appendix_sees_a_name_that_is_bound_elsewhere():
    assert canonical(APPENDIX_D) == canonical(APPENDIX_D.replace("y", "other"))
    assert canonical(APPENDIX_D) != canonical(APPENDIX_D.replace("3: block var x", "3: block var z"))


def test_the_scopings_differ_in_the_names_that_they_leave():
    lines = [miniloglan.eliminate(report_program("pi1"), scope).text.split() for scope in SCOPES]
    declared = [[words[at + 1] for at, word in enumerate(words) if word == "var"] for words in lines]
    assert declared == [
        ["x:", "x_2:", "y:", "x_3:", "y_2:"],
        ["x:", "x_2:", "y:", "x_2:", "y_2:"],
        ["x:", "x:", "y:", "x:", "y:"],
    ]


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize(
    "case", [case for case in CASES if case.stem not in ENDLESS], ids=lambda path: path.stem
)
def test_the_result_prints_what_the_scoping_prints(case, scope):
    result = miniloglan.eliminate(miniloglan.load(case), scope)
    assert result.finished
    assert prefixes(result.text) == []
    assert shown(interpreted(result.text)) == expected(case, scope)


@pytest.mark.parametrize("scope", SCOPES)
def test_generated_programs_keep_their_output(scope):
    finite = 0
    for seed in range(18):
        try:
            text = miniloglan.eliminate(generated(seed), scope).text
        except miniloglan.Refused as refusal:
            assert "has no end" in str(refusal)
            continue
        finite += 1
        assert shown(interpreted(text)) == shown(interpreted(generated(seed), scope=scope)), seed
    assert finite >= 6


@pytest.mark.parametrize("seed", range(10))
def test_each_step_keeps_the_output(seed):
    for steps in (seed % 4, 4 + seed):
        text = miniloglan.eliminate(generated(seed), steps=steps).text
        assert shown(interpreted(text)) == shown(interpreted(generated(seed)))


@pytest.mark.parametrize("case", [case for case in CASES if case.stem in ENDLESS], ids=lambda path: path.stem)
def test_the_first_steps_of_an_endless_elimination_keep_the_output(case):
    for steps in range(7):
        result = miniloglan.eliminate(miniloglan.load(case), steps=steps)
        assert (len(result.steps), result.finished) == (steps, False)
        assert shown(interpreted(result.text)) == expected(case)


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize("name", ["pi3", "pi4"])
def test_recursive_prefixing_has_no_end(name, scope):
    with pytest.raises(miniloglan.Refused, match="has no end") as refusal:
        miniloglan.eliminate(report_program(name), scope)
    assert refusal.value.diagnostics[0].span.text == "A"


def test_pi2_loses_u_as_in_appendix_c():
    program = report_program("pi2")
    assert "Z: X block begin u := 3;" in " ".join(miniloglan.eliminate(program, "dynamic", 2).text.split())
    assert {each.span.text for each in miniloglan.eliminate(program, "dynamic").warnings} == {"u"}


def test_a_class_waits_only_while_it_is_a_prefix():
    source = """block A: class begin end; B: A class begin end; C: A class begin end;
    begin new B; new C; 1: B block begin end end"""
    steps = miniloglan.eliminate(miniloglan.loads(source)).steps
    assert steps == ("prefix A of C", "prefix B of 1", "prefix A of 1", "prefix A of B")


@pytest.mark.parametrize(
    ("source", "output"),
    [
        # A pasted `result` is not that of the function where it lands.
        (
            """block f: function: integer; K: class begin result := 5 end;
              g: K function: integer; begin result := 1 end; begin print(g) end; begin print(f) end""",
            "1\n5\n",
        ),
        # A pasted standard function is not hidden, and a fresh name is none that the source has.
        (
            """block var x, x_2: integer; K: class begin print(abs(-3), x, x_2) end;
            begin x := 1; x_2 := 2; K block var abs, x: integer; begin end end""",
            "3 1 2\n",
        ),
        # A parameter hides the prefix's variable from the procedure's own text only.
        (
            """block K: class var n: integer; begin n := 1; inner; print(n) end;
            p: K proc(n: integer); begin print(n) end; begin call p(2) end""",
            "2\n1\n",
        ),
    ],
)
def test_names_that_need_care(source, output):
    program = miniloglan.loads(source)
    assert interpreted(miniloglan.eliminate(program).text).text == output
    assert interpreted(miniloglan.transform(program)).text == output
    dynamic = miniloglan.eliminate(program, "dynamic").text
    assert shown(interpreted(dynamic)) == shown(interpreted(program, scope="dynamic")) != output


def test_a_result_too_long_to_load_is_refused(monkeypatch):
    monkeypatch.setattr(elimination, "MOST_NODES", 1000)
    classes = "".join(
        f"K{n + 1}: class begin K{n} block begin end; K{n} block begin end end;" for n in range(40)
    )
    with pytest.raises(miniloglan.Refused, match="too long"):
        miniloglan.eliminate(miniloglan.loads(f"block K0: class begin end; {classes} begin new K40 end"))


def test_the_command_prints_each_step(capsys):
    assert main(["eliminate", "--each", str(CASES[0])]) == 0
    headings = [line for line in capsys.readouterr().out.splitlines() if line.startswith("(*")]
    assert headings == [
        f"(* step {n}: prefix {step} *)" for n, step in enumerate(["A of 1", "A of 3", "B of C"], 1)
    ]


@pytest.mark.parametrize("command", ["eliminate", "transform"])
def test_a_loglan82_program_is_refused_with_the_reason(command, tmp_path, capsys):
    (path := tmp_path / "p.log").write_text("program p; begin writeln(1) end")
    assert main([command, str(path)]) == 2
    assert "Mini-LOGLAN only" in capsys.readouterr().err
