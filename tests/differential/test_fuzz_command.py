import os

import pytest

import miniloglan
from miniloglan.cli import main
from miniloglan.differential import fuzzing
from miniloglan.differential.shrinking import shrink
from miniloglan.reference import interpreter
from miniloglan.rts.native.compiler import find_compilers


def test_the_engines_agree_and_the_programs_are_kept(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("LOGLAN_CACHE", str(tmp_path / "cache"))
    out = tmp_path / "kept"
    assert (
        main(["fuzz", "--seed", "301", "--count", "20", "--native", "10", "--jobs", "2", "--out", str(out)])
        == 0
    )
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == f"programs: 20, {2 if find_compilers() else 0} of them also native"
    assert lines[-1] == "disagreements: 0"
    assert {path.name: path.read_text() for path in out.iterdir()} == {
        f"{seed}.ml": miniloglan.generate(seed) for seed in range(301, 321)
    }
    assert os.listdir(tmp_path) == ["kept"]


def test_loglan82_programs_are_kept_as_such(tmp_path, capsys):
    options = ["--language", "loglan82", "--seed", "301", "--count", "3", "--native", "0"]
    assert main(["fuzz", *options, "--out", str(tmp_path)]) == 0
    assert "dynamic" not in capsys.readouterr().out
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        f"{seed}.log": miniloglan.generate(seed, language="loglan82") for seed in range(301, 304)
    }


@pytest.mark.parametrize("function", [miniloglan.generate, miniloglan.fuzz, miniloglan.exhaust])
def test_an_unknown_language_is_refused(function):
    with pytest.raises(miniloglan.UsageError, match="mini, loglan82"):
        function(1, language="simula")


def test_a_disagreement_is_saved_and_ends_the_run(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(interpreter.Cell, "assign", lambda cell, value: None)
    monkeypatch.setattr(
        fuzzing, "generate", lambda *_: "block var x: real; begin print(1); x := 2; print(x) end"
    )
    monkeypatch.chdir(tmp_path)
    assert main(["fuzz", "--seed", "7", "--count", "3", "--jobs", "1"]) == 1
    assert "programs: 1," in capsys.readouterr().out
    assert "begin x := 2; print(x) end" in " ".join((tmp_path / "disagreement-7.ml").read_text().split())
    assert main(["fuzz", "--count", "3", "--jobs", "1", "--keep-going"]) == 1
    assert "disagreements: 3" in capsys.readouterr().out


def test_a_missing_compiler_is_told_once(monkeypatch, capsys):
    monkeypatch.setenv("CC", "/no/such/compiler")
    assert main(["fuzz", "--count", "2", "--native", "100", "--jobs", "1"]) == 0
    printed = capsys.readouterr()
    assert printed.err.count("not run on native") == 1
    assert "0 of them also native" in printed.out


@pytest.mark.parametrize(
    ("option", "told"),
    [("--native=101", "percentage"), ("--jobs=0", "one job"), (f"--out={__file__}", "folder")],
)
def test_a_wrong_option_is_refused(option, told, capsys):
    assert main(["fuzz", option]) == 2
    assert told in capsys.readouterr().err


def test_the_shrinker_keeps_only_what_the_property_needs():
    source = """block var x, y: integer; const c = 3;
      K: class var z: real; begin z := c; inner end;
      p: K proc(n: integer; output m: integer); begin if n > 0 then print("needle", n + 1) fi; m := n end;
    begin for x := 1 to 2 do block begin call p(x, y) end od; print(y) end"""
    text = shrink(
        miniloglan.loads(source),
        lambda each: "needle" in miniloglan.run(each, engine="reference", max_steps=99).text,
    )
    assert text.split() == ["block", "begin", 'print("needle")', "end"]


def test_the_shrinker_knows_the_parts_of_loglan82():
    source = """program p; var x, y: integer, o: K; signal s(n: integer), unused;
      unit K: class(a: integer; output b: real); close a;
        unit virtual f: function(n: integer): integer; begin result := n + a end;
      begin inner; last_will: writeln("will") end;
      unit L: K class(c: char); taken f; begin x, y := f(1) end;
      handlers when s: write(n:3, "needle", x:2); return; others wind end handlers;
    begin
      o := new L(1, y, 'c');
      for x := 1 step 2 to 3 do
        case o qua K.f(x) when 1: exit
        when 2, 3: pref K(2, y) block begin raise s(x) end otherwise repeat esac
      od
    end"""
    text = shrink(
        miniloglan.loads(source, "p.log"),
        lambda each: "needle" in miniloglan.run(each, engine="machine", max_steps=99).text,
    )
    assert " ".join(text.split()) == (
        'program p; signal s; handlers when s: write("needle") end handlers; begin raise s end p'
    )
