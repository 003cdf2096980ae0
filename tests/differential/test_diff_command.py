import io
from pathlib import Path

import pytest
from attrs import evolve
from running import ROOT

import miniloglan
from miniloglan.cli import main
from miniloglan.differential import comparison
from miniloglan.rts.native.building import CannotCompile

PROGRAMS = Path(__file__).parent.parent / "programs"
FAILING = "block var x: integer; begin print(1); print(2); print(1 div x) end"


def words(text: str) -> list[str]:
    return [" ".join(line.split()) for line in text.splitlines()]


def test_pi1_shows_where_each_scoping_looks(capsys):
    path = str(ROOT / "samples" / "pi1.ml")
    assert main(["diff", path]) == 0
    lines = words(capsys.readouterr().out)
    assert {"machine, long agrees", "transformed agrees", "2 * 2.0 2.0 4.0", "3 * 3.0 2.0 4.0"} <= set(lines)
    at = lines.index(f"static parts from quasi-static and dynamic at `x`, {path}:15:7")
    assert lines[at + 3 : at + 6] == [
        "static a variable of type real declared at 5:9, in activation 2 (`1` at 11:3)",
        "quasi-static a variable of type real declared at 5:9, in activation 4 (`3` at 21:5)",
        "dynamic a variable of type real declared at 5:9, in activation 4 (`3` at 21:5)",
    ]
    assert lines[-1] == "dynamic a variable of type real declared at 22:11, in activation 4 (`3` at 21:5)"


@pytest.mark.parametrize(
    ("declarations", "statement", "captor", "name", "choice"),
    [
        ("const c = 1", "block const d = c; begin print(d) end", "const c = 2", "c", "a constant"),
        ("var x: real", "print(abs(x))", "var abs: real", "abs", "a variable of type real"),
        (
            "var x, y: real; f: function: real; begin y := 1 end",
            "print(f, x)",
            "x: class begin end",
            "x",
            "a class",
        ),
    ],
)
def test_the_parting_is_found(declarations, statement, captor, name, choice):
    source = f"block {declarations}; K: class begin {statement} end; begin K block {captor}; begin end end"
    lines = words(miniloglan.compare(miniloglan.loads(source)).text)
    assert f"from dynamic at `{name}`" in lines[-6]
    assert lines[-1].startswith(f"dynamic {choice} declared at")


def test_every_run_gets_the_same_input(tmp_path, monkeypatch, capsys):
    (path := tmp_path / "echo.ml").write_text("block var n: integer; begin read(n); print(n) end")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"42")))
    assert main(["diff", str(path), str(path)]) == 0
    lines = words(capsys.readouterr().out)
    assert lines.count("reference prints 1 line") == lines.count("the scopings agree") == 2


def test_an_endless_program_agrees_as_far_as_the_limit(capsys):
    assert main(["diff", "--stack", "1M", str(ROOT / "samples" / "pi3.ml")]) == 0
    assert "machine, dlsp agrees as far as a limit let both run" in words(capsys.readouterr().out)


def test_loglan82_is_judged_by_the_reference():
    result = miniloglan.compare(miniloglan.loads("program p; begin writeln(random) end", "p.log"))
    assert result.agreed
    assert words(result.text)[:4] == [
        "reference prints 1 line",
        "machine, dlsp agrees",
        "machine, reload agrees",
        "machine, long agrees",
    ]
    assert "machine, quasi-static agrees" in words(result.text)
    assert list(result.scopings) == ["static", "quasi-static"]


def test_pi1_in_loglan82_shows_where_each_scoping_looks(capsys):
    path = str(PROGRAMS / "classes" / "three_scopings.log")
    assert main(["diff", path]) == 0
    lines = words(capsys.readouterr().out)
    assert "3 * 3.0000 2.0000" in lines
    assert lines[-5] == f"static parts from quasi-static at `x`, {path}:8:26"
    assert lines[-2:] == [
        "static a variable of type real declared at 4:22, in activation 2 (`block` at 6:3)",
        "quasi-static a variable of type real declared at 4:22, in activation 4 (`block` at 11:5)",
    ]


@pytest.mark.parametrize(
    ("statement", "name", "choice"),
    [
        ("write(this A.n)", "this A", "an object of the class"),
        ("call shown", "n", "a variable of type integer"),
        ("call varied", "varied", "a virtual procedure"),
        ("block var v: T; begin v := new Near end", "T", "a formal type"),
    ],
)
def test_the_parting_is_found_in_loglan82(statement, name, choice, monkeypatch):
    monkeypatch.setenv("CC", "/no/such/compiler")
    source = f"""program p; unit Near: class; end; unit Far: class; end;
      unit A: class(n: integer; type T);
        unit shown: procedure; begin write(n) end; unit virtual varied: procedure; end;
      end;
    begin pref A(1, Far) block unit K: class; begin {statement} end;
      begin pref A(2, Near) block unit L: K class; end; unit virtual varied: procedure; begin write(1) end;
        begin new L end
      end
    end"""
    result = miniloglan.compare(miniloglan.loads(source, "p.log"))
    assert result.agreed
    assert f"from quasi-static at `{name}`" in words(result.text)[-5]
    assert words(result.text)[-1].startswith(f"quasi-static {choice} declared at")


def test_a_missing_compiler_is_told_and_is_no_failure(monkeypatch):
    monkeypatch.setenv("CC", "/no/such/compiler")
    result = miniloglan.compare(miniloglan.loads(FAILING))
    assert result.agreed
    assert any(line.startswith("native not run:") for line in words(result.text))


def raising(error):
    def spoil(_):
        raise error

    return spoil


@pytest.mark.parametrize(
    ("spoil", "told"),
    [
        (lambda it: evolve(it, output=b"1\n3\n"), "it prints `3` as line 2, and reference prints `2`"),
        (lambda it: evolve(it, output=b"1\n"), "it prints nothing as line 2"),
        (lambda it: evolve(it, status=0, error=""), 'it ends normally, and reference ends with "division'),
        (lambda it: evolve(it, error=it.error.replace("zero", "one")), 'it ends with "division by one"'),
        (lambda it: evolve(it, error=it.error.replace(":1:", ":2:", 1)), "at <program>:2:55"),
        (
            lambda it: evolve(it, error=it.error + "  in p\n"),
            "its report of the error is not that of machine",
        ),
        (lambda it: evolve(it, status=-11), "it crashes with status -11"),
        (raising(KeyError("k")), "it crashes: KeyError"),
        (raising(CannotCompile("bad C")), "it does not compile: bad C"),
    ],
)
def test_each_kind_of_disagreement_is_seen(spoil, told, monkeypatch):
    def run(program, input, **options):
        if options["engine"] != "native":
            return miniloglan.run(program, input, **options)
        return spoil(miniloglan.run(program, input, engine="machine"))

    monkeypatch.setattr(comparison, "run", run)
    result = miniloglan.compare(miniloglan.loads(FAILING))
    (line,) = [line for line in words(result.text) if "DISAGREES" in line]
    assert not result.agreed
    assert line.startswith("native")
    assert told in line


@pytest.mark.parametrize("seed", range(1, 9))
def test_the_machine_counts_steps_as_the_reference_does(seed):
    program = miniloglan.loads(miniloglan.generate(seed))
    reference, machine = [
        miniloglan.run(program, engine=each, max_steps=5 * seed) for each in ("reference", "machine")
    ]
    assert comparison.at_limit(reference)
    assert (machine.output, comparison.place_of(machine)) == (
        reference.output,
        comparison.place_of(reference),
    )


def test_past_the_references_limit_the_machine_judges_the_native_engine(monkeypatch):
    def run(program, input, **options):
        is_native = options["engine"] == "native"
        return miniloglan.Outcome(b"7\n") if is_native else miniloglan.run(program, input, **options)

    monkeypatch.setattr(comparison, "run", run)
    source = """block f: function(n: integer): integer; begin if n > 0 then result := f(n - 1) + 1 fi end;
    begin print(f(500)) end"""
    lines = words(miniloglan.compare(miniloglan.loads(source), stack=1 << 20).text)
    assert "native DISAGREES: it prints `7` as line 1, and machine, dlsp prints `500`" in lines


def test_a_transformed_program_beyond_the_nesting_limit_is_no_disagreement():
    source = f"block A: class begin end; begin {'A block begin ' * 600}{'end ' * 600}end"
    way = comparison.Way("reference", transformed=True)
    verdict = comparison.Trial(miniloglan.loads(source)).verdict(way)
    assert (verdict.outcome, verdict.disagreement) == (None, "")
    assert "nest deeper" in verdict.note


def test_a_program_that_reads_what_its_last_run_wrote(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "count.txt").write_text("0")
    opening = 'program p; var f: file, n: integer; begin open(f, text, unpack("count.txt"));'
    opening += "call reset(f); read(f, n);"
    assert miniloglan.compare(miniloglan.loads(f"{opening} write(n) end", "p.log")).agreed
    with pytest.raises(miniloglan.UsageError, match="files changed"):
        miniloglan.compare(
            miniloglan.loads(f"{opening} call rewrite(f); write(f, n + 1); write(n) end", "p.log")
        )
