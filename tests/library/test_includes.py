"""Where the library's files go, and whose names win."""

from pathlib import Path

import pytest
from library_runs import lines_of
from running import full

import miniloglan
from miniloglan.base.source import LIBRARY
from miniloglan.syntax import tree

FILES = "simset simulation drawing strings collections system statistics".split()
TICK = "pref SIMULATION block begin call hold(2); write(time:2:0, new head.cardinal:2) end"
# Declarations, in which @name includes that file; statements; and what they write.
CASES = {
    "either order": ("@simulation @simset @simulation", TICK, " 2 0"),
    "all of them": (" ".join(f"@{name}" for name in FILES), TICK, " 2 0"),
    "on behalf of another": ("@simulation", "pref SIMSET block begin write(new head.empty) end", "true"),
    "one kind of link": (
        "@simset",
        """pref SIMSET block var list: head; begin list := new head;
        block @simulation begin pref SIMULATION block begin call new simprocess.into(list);
        write(list.cardinal:1) end end end""",
        "1",
    ),
    "its own SIMSET": (
        "@simulation unit SIMSET: class; begin write('o') end;",
        f"new SIMSET; {TICK}",
        "o 2 0",
    ),
    "its own, further out": (
        "var simset, is_finite: integer;",
        f"block @simulation begin simset, is_finite := 1; write(simset:1); {TICK} end",
        "1 2 0",
    ),
    "its own, of every kind": (
        """@collections @system var length, intsize: char; const equal = 4; signal Buffer;
        unit part: procedure; end; unit reject: class; end; var m: Map;""",
        """m := text_map(Map); call m.set(integer_text(12), m); length := 'l';
        write(length, equal:1, m.has(real_text(12, 0)))""",
        "l4true",
    ),
    "a parameter": (
        "unit p: procedure(length: integer); @strings begin write(length:1, find(none, none, 1):2) end;",
        "call p(3)",
        "3 1",
    ),
    "one class at two levels": (
        """@collections var v: Vector;
        unit C: class; @collections unit made: function: Vector; begin result := new Vector(C) end; end;""",
        "v := new C.made; write(v.size:1)",
        "0",
    ),
    "covered, and so included again": (
        "@drawing var seed: integer;",
        "block var randint: integer; begin block @drawing begin write(randint(4, 4, seed):1) end end",
        "4",
    ),
    "covered by a prefix": (
        "@drawing var seed: integer; unit P: class; var randint: integer; end;",
        "pref P block @drawing begin write(randint(4, 4, seed):1) end",
        "4",
    ),
    "attributes of a class": (
        "@drawing @simulation var seed: integer; unit C: class; @drawing end;",
        "write(new C.randint(4, 4, seed):1, new SIMULATION.randint(5, 5, seed):1)",
        "45",
    ),
    "the library's helpers are free names": (
        "@statistics var own: integer; unit low_word: function: char; begin result := 'w' end;",
        "pref SIMULATION block begin write(low_word, randint(1, 1, own):1) end",
        "w1",
    ),
    "in a branch and a handler": (
        "signal s; handlers when s: if true then block @strings begin write(length(none):1) end fi end;",
        "raise s",
        "0",
    ),
}


def program_of(declarations, statements):
    for name in FILES:
        declarations, statements = (
            text.replace(f"@{name}", f'\n#include "{name}"\n') for text in (declarations, statements)
        )
    return full(statements, declarations)


@pytest.mark.parametrize("case", CASES)
def test_names(case):
    declarations, statements, output = CASES[case]
    program = program_of(declarations, statements)
    for engine in "machine", "reference":
        assert miniloglan.run(program, engine=engine) == miniloglan.Outcome(output.encode())


def test_a_concealed_declaration_compiles():
    declarations, statements, output = CASES["its own, of every kind"]
    assert lines_of(program_of(declarations, f"{statements}; writeln"), "native") == [output]


def test_a_visible_file_is_not_included_again():
    program = program_of(
        "@system @strings", "block @strings @collections begin block @collections begin end end"
    )
    names = [
        node.name.text
        for node in tree.walk(program.syntax.main)
        if isinstance(node, tree.Module) and node.name
    ]
    assert (names.count("Buffer"), names.count("Vector")) == (1, 1)


@pytest.mark.parametrize("name", ["is_blank(' ')", "is_finite(1)", "arguments_given"])
def test_a_program_cannot_name_what_the_library_hides(name):
    with pytest.raises(miniloglan.Refused, match="is not declared"):
        program_of("@system", f"write({name})")


def test_a_file_beside_the_program_comes_first_but_not_for_the_library(tmp_path):
    for name in "strings", "strings.inc", "simset.inc":
        (tmp_path / name).write_text("const length = 7;")
    text = """block #include "strings" #include "collections" #include "simulation"
        begin writeln(length, text_map(Map).has(unpack("a"))) end"""
    assert lines_of(miniloglan.loads(text, str(tmp_path / "a.log")), "machine") == ["     7false"]


def test_the_library_is_laid_out_as_fmt_does():
    paths = list(Path(LIBRARY).rglob("*.inc"))
    assert len(paths) > len(FILES)
    assert [
        path.name for path in paths if miniloglan.reformat(path.read_text(), str(path)) != path.read_text()
    ] == []
