"""An edit compiles little anew, and the result is that of compiling everything.

`PYTHONPATH=tests python tests/rts/test_separate_compilation.py N` tries N chains of random edits.
"""

import re
import sys
import tempfile
from pathlib import Path
from random import Random

import pytest
from running import full, need_compiler

import miniloglan
from miniloglan import engines
from miniloglan.base.options import Options
from miniloglan.rts.native import pieces
from miniloglan.rts.native.effort import Effort
from miniloglan.rts.native.source import sources

UNIT = """unit C{n}: class(k: integer); unit virtual v: function: integer; begin result := k + {n} end; end;
unit p{n}: procedure;
  var i: integer, c: C{n};
begin
  c := new C{n}(total); write("unit {n}");
  for i := 1 to 3 do total := (total + c.v div (i + 1)) mod 1009 od;
  writeln(total) (* end of {n} *)
end;
"""


def long_program(count, more="", statements=""):
    units = "".join(UNIT.format(n=n) for n in range(count))
    calls = "".join(f"call p{n};" for n in range(count))
    return f"program p; var total: integer;\n{units}{more} begin {calls} {statements} end"


def pieces_of(text):
    return sources(engines.native_code(miniloglan.loads(text, "p.log"), Options())).pieces


@pytest.mark.parametrize(
    "edit",
    [
        "; total := total + 1",
        ';\n\nwriteln("a new string", 1 div total)',
        "; block var j: integer; begin j := total; writeln(j) end",
    ],
)
def test_an_edit_inside_a_routine_changes_its_piece(edit):
    text = long_program(120)
    before, after = pieces_of(text), pieces_of(text.replace("(* end of 60 *)", edit))
    assert len(before) > 3
    assert len(set(after) - set(before)) == 1 + ("block" in edit)


def test_effort_goes_by_a_routines_own_loops_and_calls():
    hot = """unit leaf: function(i: integer): integer; begin result := i mod 7 end;
        unit hot: procedure; var i: integer; begin for i := 1 to total do total := total + leaf(i) od end;"""
    found = pieces_of(long_program(120, hot, "call hot"))

    def effort_of(name):
        return max(each.effort for each in found if re.search(rf"_{name}\(.*\) {{", each.text))

    assert [effort_of(name) for name in ("hot", "leaf", "p7")] == [Effort.MOST, Effort.MOST, Effort.NONE]


def test_a_recursive_routine_is_not_lent_to_another_piece(monkeypatch):
    """gcc would not finish."""
    monkeypatch.setattr(pieces, "WHOLE", 0)
    calls = "for i := 1 to 99999 do total := length(integer_text(i)) od"
    program = full(
        f"{calls}; write(to_real(real_text(total, 1)))", '#include "strings" var i, total: integer;'
    )
    texts = "".join(each.text for each in sources(engines.native_code(program, Options())).pieces)
    borrowed = re.findall(r"BORROWED \w+ enter\d+_(\w+)", texts)
    assert "integer_text" in borrowed and "add_digits" not in borrowed


def edited(text, random):
    number = random.randrange(8)
    old, new = random.choice(
        [
            (f"(* end of {number} *)", f'; write("new {random.random()}") (* end of {number} *)'),
            (f"(* end of {number} *)", f"; block begin total := total + 1 end (* end of {number} *)"),
            (
                f"(* end of {number} *)",
                f"; if total > {random.randrange(1009)} then kill(c); write(c.k) fi (* end of {number} *)",
            ),
            (
                f"(* end of {number} *)",
                f"; while total > 9 do total := total div 2 - c.v mod 3 od (* end of {number} *)",
            ),
            (f"k + {number}", f"k + {number} * 3"),
            (f"unit p{number}:", f"\nvar extra{random.randrange(10**9)}: real; unit p{number}:"),
            (
                f"C{number}: class(k: integer);",
                f"C{number}: class(k: integer); var a{random.randrange(10**9)}: C0;",
            ),
            (f"call p{number};", f"call p{random.randrange(8)};"),
        ]
    )
    return text.replace(old, new, 1)


def try_chain(seed, folder, patch):
    """The program is short, so it is made to go into pieces all the same."""
    patch.setattr(pieces, "WHOLE", 0)
    patch.setattr(pieces, "_PIECE", 100)
    random, text, path = Random(seed), long_program(8), folder / "p.log"
    for _ in range(3):
        path.write_text(text := edited(text, random))
        warm = miniloglan.run(miniloglan.load(path), engine="native")
        assert warm == miniloglan.run(miniloglan.load(path), engine="machine"), seed
    with patch.context() as cold:
        cold.setenv("LOGLAN_CACHE", str(folder / f"empty{seed}"))
        cold.setenv("LOGLAN_CFLAGS", "-O0")  # the library is compiled too
        assert warm == miniloglan.run(miniloglan.load(path), engine="native"), seed


@pytest.mark.parametrize("seed", range(3))
def test_a_warm_cache_gives_what_an_empty_one_does(seed, tmp_path, monkeypatch):
    need_compiler()
    try_chain(seed, tmp_path, monkeypatch)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, pytest.MonkeyPatch.context() as patching:
        patching.setenv("LOGLAN_CACHE", f"{name}/warm")
        for chain in range(int(sys.argv[1])):
            try_chain(chain, Path(name), patching)
    print("no difference")
