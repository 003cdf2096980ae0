import pytest
from running import ENGINES, ROOT, run

import miniloglan


def variables(text, name="p.log", input="", **options):
    """Both engines add the same to the report that they give without it."""
    program = miniloglan.loads(text, name)
    plain = run(program, "machine", input, **options)
    outcomes = [run(program, way, input, post_mortem=True, **options) for way in ENGINES]
    assert outcomes[0] == outcomes[1]
    assert (outcomes[0].status, outcomes[0].output) == (plain.status, plain.output)
    assert outcomes[0].error.startswith(plain.error)
    return outcomes[0].error.removeprefix(plain.error)


def test_each_layer_of_each_activation_is_shown():
    text = (ROOT / "samples/pi1.ml").read_text().replace("y := x; print(y);", "y := x; error;")
    assert variables(text, "p.ml") == (
        """
variables of the main program:
  C#1 at p.ml:25:17
  3 at p.ml:30:10
    layer 3
      y = 3.0
    layer A
      x = 3.0
  1 at p.ml:21:5
    layer 1
      y = 2.0
    layer A
      x = 2.0
  M at p.ml:11:3
    x = 0.0
"""
    )


def test_deep_recursion_is_folded_and_output_parameters_have_values():
    text = """M: block var a: arrayof real, s: string, done: boolean, n: integer;
      down: proc(n: integer; output x: real; p: proc); begin
        if n = 0 then print(1 div n) else call down(n - 1, x, p) fi end down;
      idle: proc; begin end idle;
    begin read(n); array a dim (1:5000000); a(900) := 1.5; s := "é"; done := true;
      call down(n, a(900), idle) end"""
    lines = variables(text, "p.ml", "5000").splitlines()
    assert lines[2:6] == ["  down at p.ml:3:29", "    n = 0", "    x = 1.5", "    p = procedure idle"]
    assert [line.strip() for line in lines if "n = " in line or "..." in line] == [
        *[f"n = {n}" for n in range(8)],
        "... 4990 more activations",
        *[f"n = {n}" for n in (4998, 4999, 5000, 5000)],
    ]
    assert lines[-4:-1] == [
        f"    a = array(1:5000000) [{'0.0, ' * 10}… 4,999,990 more]",
        '    s = "é"',
        "    done = true",
    ]


def test_a_coroutine_comes_with_its_attacher_and_a_method_with_its_object(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = """program p;
      unit cell: class(key: integer); var next: cell; end cell;
      unit stack: cell class; var rows: arrayof cell;
        unit top: function: integer; var k: char; begin k := 'k'; result := next.next.next.key end top;
      end stack;
      unit walker: coroutine(s: stack); var r: real; begin return; r := 0.1; r := s.top end walker;
      unit starter: coroutine; var w: walker; begin return; w := new walker(s); attach(w) end starter;
      var s: stack, gone: cell, f: file, name: arrayof char;
    begin
      name := unpack("log.txt"); open(f, text, name); call rewrite(f); write(f, "kept");
      s := new stack(-1); s.next := new cell(2); s.next.next, gone := new cell(3); kill(gone);
      array s.rows dim (0:1); s.rows(1) := s.next;
      attach(new starter)
    end"""
    assert variables(text) == (
        """
variables of coroutine walker#1:
  top at p.log:4:77
    result = 0
    k = 'k'
  stack#1, around it
    layer stack
      rows = array(0:1) [none, cell#1 {key = 2, next = none}]
    layer cell
      key = -1
      next = cell#1 {key = 2, next = none}
  walker#1 at p.log:6:83
    s = stack#1 {rows = array(0:1), key = -1, next = cell#1}
    r = 0.1

variables of coroutine starter#1:
  starter#1 at p.log:7:81
    w = walker#1 {s = stack#1, r = 0.1}

variables of the main program:
  p at p.log:13:7
    s = stack#1 {rows = array(0:1), key = -1, next = cell#1}
    gone = none
    f = a file
    name = array(1:7) "log.txt"
"""
    )
    assert (tmp_path / "log.txt").read_text() == "kept"


def test_a_deadlock_shows_every_process_with_its_own_outer_variables():
    text = """program p; var own: integer, a, b: w;
      unit w: process(node, id: integer);
        unit ask: procedure(other: w); begin call other.ask(this w) end ask;
      begin own := id; return; accept ask end w;
    begin own := 7; a := new w(0, 10); b := new w(0, 20); resume(a); resume(b); call b.ask(a) end"""
    lines = variables(text).splitlines()
    assert sorted(line for line in lines if line.startswith("variables")) == [
        "variables of process w#1:",
        "variables of process w#2:",
        "variables of the main program:",
    ]
    start = lines.index("variables of process w#2:")
    assert lines[start + 1 : start + 8] == [
        "  ask at p.log:3:46",
        "    other = w#1 {node = 0, id = 10}",
        "  w#2 at p.log:4:32",
        "    node = 0",
        "    id = 20",
        "  p, around it",
        "    own = 20",
    ]


def test_a_run_that_ends_well_adds_nothing_and_some_options_exclude_it():
    program = miniloglan.load(ROOT / "samples/pi1.ml")
    assert run(program, "machine", post_mortem=True) == run(program, "machine")
    with pytest.raises(miniloglan.UsageError, match="reference engine does not take --post-mortem"):
        run(program, "reference", post_mortem=True)
    with pytest.raises(miniloglan.UsageError, match="does not go with `--nodes`"):
        miniloglan.run(program, profile=True, nodes=2)


def test_a_prefix_from_the_library_shows_what_it_offers():
    text = """program p; #include "collections" var v: Vector;
    begin v := new Vector(IntegerBox); call v.push(new IntegerBox(7));
      pref each_item(IntegerBox, v) block begin writeln(1 div (item_number - 1)) end
    end"""
    shown = variables(text)
    assert "    layer each_item\n" in shown
    assert "      item = IntegerBox#1 {value = 7}\n      item_number = 1\n" in shown
