"""The trace, the stepping page and the diagrams follow control from process to process."""

import base64
import json
import re
import zlib

import pytest
from diagrams.pictures import Picture
from running import full, run

import miniloglan
from miniloglan import diagram

PROGRAM = """program p;
unit Box: class(v: integer); unit get1: function: integer; begin result := v end get1; end Box;
begin block var outer: integer;
  unit W: process(node: integer);
    unit Gen: coroutine; begin return; outer := 2; detach end Gen;
    var g: Gen;
    unit next: function(k: integer; b: Box; a: arrayof integer; who: W): integer;
    begin attach(g); attach(g); a(1) := 9; b.v := 8;
      result := outer + k end next;
  begin g := new Gen; return; accept next end W;
  var w1: W, a: arrayof integer, b: Box;
  begin
    array a dim (1:1); b := new Box(1); outer := 50; w1 := new W(0); resume(w1);
    outer := w1.next(3, b, a, w1);
    kill(new W(1));
    writeln(new W(2).next(0, none, none, none))
  end
end"""


@pytest.fixture(scope="module")
def program():
    return miniloglan.loads(PROGRAM, "f.log")


def test_the_trace_tells_of_processes_and_hides_their_machinery(program, capsys):
    run(program, "machine", trace=True)
    trace = capsys.readouterr().err.splitlines()
    news = [line for line in trace if not line.startswith(("enter", "exit", "resume", " "))]
    assert news[:9] == [
        "the main program makes W#1",
        "switch to W#1",
        "W#1 answers the main program",
        "switch to the main program",
        "the main program resumes W#1",
        "the main program calls next in W#1",
        "switch to W#1",
        "W#1 serves next for the main program",
        "W#1 answers the main program",
    ]
    entered = {line.split()[1].partition("#")[0] for line in trace if line.startswith(("enter", "resume"))}
    assert entered == {"p", "block@3:7", "Box", "W", "Gen", "next"}
    assert trace[trace.index("switch to the main program") + 1] == "  D[1] := p#1"


def test_the_sequence_diagram(program):
    drawn = diagram(program, "sequence")
    picture = Picture(drawn)
    assert [box.name for box in picture.having("party")] == ["p", "W#1", "Gen#7", "W#2", "W#3"]
    assert [box.texts[0] for box in picture.having("words")] == [
        *["new W(0)", "return", "resume", "next(3, Box, array, W#1)"],
        *["attach", "detach", "attach", "end", "next = 5"],
        *["new W(1)", "return", "kill", "new W(2)", "return", "next(0, none, none, none)"],
    ]
    assert picture.arrows("call") == [("p", "W#1"), ("p", "W#3")]
    assert picture.arrows("switch") == [("Gen#7", "W#1")] * 2 + [("W#1", "Gen#7")] * 2
    assert picture.collisions() == []
    assert "deadlock" in drawn.warnings[0]
    assert len(Picture(diagram(program, "sequence", focus="Gen")).having("words")) == 4


def test_a_long_sequence_says_where_it_goes_on():
    program = full(
        "c := new Co; for i := 1 to 70 do attach(c) od",
        "var i: integer, c: Co; unit Co: coroutine; begin return; do detach od end Co;",
    )
    first = Picture(diagram(program, "sequence"))
    (step,) = re.findall(r"20 more arrows follow; --step (\d+)", first.caption)
    rest = Picture(diagram(program, "sequence", step=int(step)))
    assert (len(first.arrows("switch")), len(rest.arrows("switch"))) == (120, 20)
    assert "No alien call" in Picture(diagram(full("writeln"), "sequence")).caption


def test_each_process_has_its_own_stack_and_variables(program):
    def texts(line):
        return " ".join(
            text for box in Picture(diagram(program, "stack", line=line)).boxes for text in box.texts
        )

    inside, after = texts(9), texts(15)
    assert all(words in inside for words in ("outer = 2", "[9]", "k = 3"))
    assert all(words in after for words in ("outer = 5", "array(1:1) [0]"))


def test_the_page_has_the_news(program):
    (packed,) = re.findall(r'id="data"[^>]*>([^<]*)<', miniloglan.view(program, schedule=3))
    (data,) = json.loads(zlib.decompress(base64.b64decode(packed)))["runs"]
    assert ["news", "W#1 serves next for the main program"] in [
        each for *_, events in data["moments"] for each in events
    ]
    assert "the main program waits in a call of next in W#3" in data["report"]
