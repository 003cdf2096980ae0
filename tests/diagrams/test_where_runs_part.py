"""`view --compare`: the machine's two runs part where the reference's do."""

import io

import pytest
from pictures import sample
from running import full, loglan, mini

import miniloglan
from miniloglan import UsageError, view
from miniloglan.diagrams.parting import SCOPES, compared
from miniloglan.diagrams.recorder import Run
from miniloglan.differential.parting import partings


@pytest.mark.parametrize(("language", "path"), [("mini", "g.ml"), ("loglan82", "g.log")])
def test_generated_programs_part_where_the_reference_says(language, path):
    parted = 0
    for seed in range(10):
        program = miniloglan.loads(miniloglan.generate(seed, language), path)
        expected = partings(program.syntax, b"", [SCOPES], max_steps=1500, clock=0)
        _, found = compared(program, Run(max_steps=1500, clock=0))
        assert found.span == (expected[0].span if expected else None), seed
        parted += bool(expected)
    assert 0 < parted < 10


def two_layers(statement):
    """In the text of B, the `x` of the outer block is that of the inner one under quasi-static scoping."""
    return full(
        f"""pref A block unit B: class; begin {statement} end B;
            begin pref A block unit C: B class; end C; var c1: C; begin c1 := new C end end""",
        "unit A: class; var x: integer; end A; unit f: function: integer; begin writeln end f;",
    )


def test_a_name_that_is_not_evaluated_parts_nothing():
    assert "never part" in compared(two_layers("if false andif x = 0 then writeln fi"), Run())[1].story


def test_the_step_is_that_of_the_names_statement_though_a_call_comes_between():
    (history, _), parting = compared(two_layers("writeln(f + x)"), Run())
    assert history.moments[parting.moment].span.text == "writeln(f + x)"


def test_both_runs_get_the_same_input():
    program = mini("read(n); print(n)", "var n: integer;")
    histories, parting = compared(program, Run(io.BytesIO(b"7")))
    assert ([each.output for each in histories], parting.moment) == ([b"7\n", b"7\n"], None)


def test_runs_that_part_without_a_name_say_so(tmp_path):
    (path := tmp_path / "count").write_text("1\n")
    program = full(
        f"""open(f, text, unpack("{path}")); call reset(f); read(f, n); call rewrite(f); writeln(f, n + 1);
            writeln(n)""",
        "var f: file, n: integer;",
    )
    assert "though no name has meant two" in compared(program, Run())[1].story


def test_an_endless_run_claims_only_what_it_saw():
    assert "do not part in the first 300 steps" in compared(sample("pi3.ml"), Run(max_steps=300))[1].story


def test_what_the_page_cannot_show_is_refused(tmp_path):
    with pytest.raises(UsageError, match="not `dynamic`"):
        view(sample("pi1.ml"), scope="dynamic")
    done = loglan("view", "samples/pi1.ml", "--compare", "--scope", "quasi-static", "-o", tmp_path / "a.html")
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert b"does not go with `--scope`" in done.stderr
