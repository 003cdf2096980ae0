"""All errors come in one run, none of them an echo of another; and `check --fix` mends what it can."""

import json
import subprocess
import sys

import pytest
from syntax.front_end import errors_of, loglan

import miniloglan
from miniloglan.base import limits

FAULTY = """program p;
  var a: arrayof integer, żółw: integer;
  unit first: function: integer;
  begin
    return a[1]; // the first
  end first;
begin
  array a dim (1:2);
  a[1] = 7;
  if a(1) != 0 then begin
    żółw += first
  end;
  writeln(żółw)
end p
"""


def lines(text, path="a.log"):
    return [error.span.line for error in errors_of(text, path)]


def test_what_is_whole_is_checked():
    text = "block var n: integer;\nbegin\n n := 1 +;\n n := true;\n m := 1;\n n := (2 end"
    assert lines(text) == lines(text, "a.ml") == [3, 4, 5, 6]


@pytest.mark.parametrize(
    "declaration",
    [
        "var count integer;",
        "var count: ;",
        "var : integer;",
        "vr count: integer;",
        "var count count: integer;",
        "int count = 0;",
    ],
)
def test_a_damaged_declaration_has_no_echo(declaration):
    assert lines(f"program p;\n{declaration}\nbegin\n count := 1;\n writeln(count + 1)\nend") == [2]


def test_a_damaged_heading_has_no_echo():
    unit = "unit f: function(a b integer): real;\nbegin\n result := a + b\nend f;"
    assert lines(f"program p;\n{unit}\nbegin\n writeln(f(1, 2))\nend") == [2]


def test_a_string_that_is_not_closed_does_not_turn_the_rest_inside_out():
    assert lines('block begin\n write("a);\n write("b");\n write("c\nd");\n write(1 +)\nend') == [2, 6]


def test_each_file_has_its_errors_reported(tmp_path):
    (tmp_path / "part.inc").write_text("unit q: procedure; begin n = 1 end;")
    (path := tmp_path / "a.log").write_text(
        'block var n: real;\n#include "part.inc"\nbegin call q; n = 2; m := 1 end'
    )
    assert [(each.span.source.path[-4:], each.span.text) for each in miniloglan.check(path)] == [
        (".log", "="),
        (".log", "m"),
        (".inc", "="),
    ]


def test_a_missing_file_is_no_reason_for_undeclared_names():
    (missing, slip) = errors_of('block\n#include "nowhere"\nbegin call q; q = 1 end', "a.log")
    assert ("cannot read" in missing.message, slip.span.text) == (True, "=")


@pytest.mark.parametrize(
    ("count", "is_cut"), [(limits.SYNTAX_ERRORS, False), (3 * limits.SYNTAX_ERRORS, True)]
)
def test_the_limit_of_errors(count, is_cut):
    errors = errors_of("block var n: real; begin\n" + "n = 1;\n" * count + "end", "a.log")
    assert ("the limit of" in errors[-1].message, len(errors)) == (is_cut, limits.SYNTAX_ERRORS + 2 * is_cut)


def test_a_spare_end_in_a_unit_is_found_by_the_indentation():
    unit = "  unit q: procedure;\n  begin\n    writeln(1)\n    end;\n  end q;\n"
    (warning,) = miniloglan.loads(f"program p;\n{unit}begin\n  call q\nend p\n", "a.log").warnings
    assert (warning.span.line, warning.name, bool(warning.fix)) == (5, "after-end", True)
    (error,) = errors_of(f"program p;\n unit A: class;\n{unit} end A;\nbegin\n  new A\nend p\n", "a.log")
    assert (error.span.line, error.message) == (6, "this `end` closes nothing")


@pytest.mark.parametrize(
    "rest", ["", " p.", " block;", " program", ";\nend;", " p\nThis is a note, for you.", "\n3 4 5"]
)
def test_what_is_no_code_may_follow_the_program(rest):
    assert miniloglan.loads(f"program p; begin end{rest}", "a.log").warnings == []


def test_run_warns_of_statements_after_the_end(tmp_path):
    (path := tmp_path / "a.log").write_text("program p; begin\nwriteln(1)\nend;\nwriteln(2)\nend p")
    for _ in range(2):  # the second run comes from the cache
        ran = subprocess.run(
            [sys.executable, "-m", "miniloglan", "run", path], capture_output=True, text=True
        )
        assert (ran.returncode, ran.stdout.split(), "is ignored" in ran.stderr) == (0, ["1"], True)


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp852", "\r")]
)
def test_fix_mends_the_file_as_it_was_saved(tmp_path, capsys, encoding, line_end):
    (path := tmp_path / "a.log").write_bytes(FAULTY.replace("\n", line_end).encode(encoding))
    options = ["--encoding", encoding] * (encoding == "cp852")
    status, _, error = loglan(capsys, "check", "--fix", *options, path)
    assert (status, error.count("mended "), error.count("\n")) == (0, 8, 8)
    assert miniloglan.run(miniloglan.load(path, *options[1:]), engine="machine").text.split() == ["7"]
    text = path.read_bytes().decode(encoding)
    assert f"    result := a(1); return; (* the first *){line_end}" in text
    assert path.read_bytes() == text.encode(encoding)


def test_fix_leaves_what_is_not_certain(tmp_path, capsys):
    (path := tmp_path / "a.ml").write_text("block var x: real;\nbegin\n x = 1;\n x := x ** 2\nend")
    assert "`loglan check --fix` mends 1 of these." in loglan(capsys, "check", path)[2]
    (edit,), rest = [each["fix"] for each in json.loads(loglan(capsys, "check", "--json", path)[1])]
    assert (edit["text"], edit["line"], edit["column"], edit["end_column"], rest) == (":=", 3, 4, 5, [])
    status, _, error = loglan(capsys, "check", "--fix", path)
    assert (status, "`**`" in error) == (2, True)
    assert path.read_text() == "block var x: real;\nbegin\n x := 1;\n x := x ** 2\nend"
