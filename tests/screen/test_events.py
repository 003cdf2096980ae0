"""Scripts of keys and clicks, and the end of a run that waits in vain."""

import pytest
from running import ALL_ENGINES
from screens import colours, drawn

import miniloglan
from miniloglan.screen.vigil import PATIENCE


@pytest.mark.parametrize(
    ("statements", "events", "output"),
    [
        ("for i := 1 to 5 do write(inkey:3) od", "wait 2\n\nwait 0\n  type  a\r\n", "  0  0 32 97  0"),
        ("write(inkey:3); while not pressed do od; write(x:2)", "click 1 1\nkey 7\nclick 2 2", "  7 2"),
        ("while not pressed do od; write(x:1, inkey:3, inkey:3)", "type ab\nclick 0 0", "0 97 98"),
        (
            "do write(pressed, x:4, y:4, b:2) od",
            "click 639 479 right\nwait 1",
            "true 639 479 3false   0   0 0",
        ),
        (
            "write(pressed); call status(x, y, k, k, c); write(x:2, pressed)",
            "click 1 1\nclick 2 2",
            "true 1true",
        ),
        (
            "do call status(x, y, k, k, c); if x =/= i then write(x:2); i := x fi od",
            "click 1 1\nclick 2 2",
            " 1 2",
        ),
        ("write(hfont(0, 0, 4, -50, 50, 7, 15, 0, 0))", "key 13", "     7"),
        (
            "write(hfont(0, 0, 3, -50, 50, 7, 15, 0, 0))",
            "type 51\nkey 13\ntype -4x19\nkey 8\ntype 2\nkey 13",
            "   -42",
        ),
        (
            'line := hfont8(-304, 0, 0, 0, "", 0, 0, 0); write(upper(line), line(199))',
            f"key 8\ntype {'a' * 199}z\nkey 13",
            "   202z",
        ),
    ],
)
def test_what_a_program_finds(statements, events, output):
    outcome = drawn(statements, "var c: boolean;", events=events)
    assert (outcome.text, outcome.status, outcome.error) == (output, 0, "")


def test_a_script_may_be_a_file(tmp_path):
    (path := tmp_path / "keys").write_text("type ł\r\n", "utf-16")
    assert [drawn("write(inkey, inkey)", events=each).text for each in (path, str(path))] == [
        "   197   130"
    ] * 2


@pytest.mark.parametrize(
    "line",
    [
        "press 3",
        "key",
        "key 0",
        "key a",
        "key 1 2",
        "type",
        "click 1",
        "click 640 0",
        "click 1 1 up",
        "wait -1",
    ],
)
def test_a_faulty_line_is_refused(line):
    with pytest.raises(miniloglan.Refused) as refusal:
        drawn("write(1)", events=f"key 1\n\n{line}\n")
    [diagnostic] = refusal.value.diagnostics
    assert (diagnostic.span.line, diagnostic.span.text) == (3, line)


@pytest.mark.parametrize("way", ALL_ENGINES)
def test_the_end_of_the_script_is_no_error_and_loses_no_file(way, tmp_path):
    statements = f'open(f, text, unpack("{tmp_path}/f")); call rewrite(f); write(f, "kept"); write(pressed)'
    outcome = drawn(statements, "var f: file; handlers others write('!'); terminate end handlers", way)
    assert (outcome.output, outcome.status, (tmp_path / "f").read_text()) == (b"", 0, "kept")


@pytest.mark.parametrize("work", ["call color(i div 640); call point(i mod 640, 0)", "write(' ')"])
def test_a_program_that_draws_or_writes_between_polls_goes_on(work):
    assert drawn(f"for i := 1 to {3 * PATIENCE} do {work}; k := inkey od; write('.')").text.endswith(".")


def test_a_program_that_draws_the_same_again_only_polls():
    outcome = drawn("while inkey = 0 do call patern(0, 0, 9, 9, 4, 1) od; write('.')")
    assert (outcome.text, outcome.status, colours(outcome.picture, (0, 0))) == ("", 0, [4])
