"""The diagrams of objects and of classes, and what all diagrams make of the library."""

import pytest
from pictures import Picture, sample
from running import full

from miniloglan import diagram, view
from miniloglan.diagrams import recorder


def drawn(program, kind, **options):
    picture = Picture(diagram(sample(program) if isinstance(program, str) else program, kind, **options))
    assert picture.collisions() == []
    return picture


def names(picture):
    return {box.name for box in picture.boxes}


def test_the_heap_at_its_fullest():
    picture = drawn("heap.log", "objects")
    assert "at its end" in picture.caption
    assert picture.box("Square#4").texts[1:] == ["Shape", "origin = Corner#5", "Square", "side = 3.0"]
    assert picture.box("array(1:9)").texts[1:] == ['"two words"']
    assert picture.arrows("static") == [("Corner#5", "Square#4")]
    assert picture.arrows("dynamic") == [("Walker#6", "rest#7")]
    assert picture.box("PriorityQueue#8").texts[1:3] == ["holds Cell#9", "holds Cell#2"]


def test_the_fullest_heap_may_last_for_one_step_of_a_long_run():
    idle = "for i := 1 to 1000 do n := i od"
    declarations = "unit C: class; end C; var a: C, i, n: integer;"
    assert "C#2" in diagram(full(f"{idle}; a := new C; a := none; {idle}", declarations), "objects").dot


def test_a_walk_over_a_map_shows_its_entry_and_not_how_it_walks():
    walk = """m := text_map(C); call m.set(unpack("k"), new C);
      pref each_entry(arrayof char, C, m) block begin
        writeln end"""
    dot = diagram(full(walk, '#include "collections" unit C: class; end C; var m: Map;'), "stack").dot
    assert "value = C#" in dot
    assert "walked_stamp" not in dot


def test_classes_without_prefixes_stand_in_a_row():
    picture = drawn("search_tree.log", "classes")
    row = sorted(picture.boxes, key=lambda box: box.x)
    assert [box.texts[0] for box in row] == ["Tree", "Node", "Search", "Walk"]
    assert len({round(box.y + box.height / 2) for box in row}) == 1


def test_a_killed_object_is_marked_while_a_reference_is_left():
    program = full("a := new C; b := a; kill(a); b := none", "unit C: class; end C; var a, b: C;")
    before, after, gone = (drawn(program, "objects", step=step) for step in (3, 4, 5))
    assert (len(before.arrows("reference")), before.having("killed")) == (2, [])
    assert [box.texts for box in after.having("killed")] == [["C#2", "killed"]]
    assert len(after.arrows("dangling")) == 1
    assert "No object or array can be reached" in gone.caption


def test_a_large_heap_is_cut():
    picture = drawn(
        full("do k := new C(k) od", "unit C: class(next: C); end C; var k: C;"), "objects", step=500
    )
    assert len(picture.having("object")) == 60
    assert "The 60 nearest objects" in picture.caption


def test_a_process_that_nothing_refers_to_is_drawn():
    declarations = "unit Q: process(node: integer); begin return end Q; var k: Q;"
    picture = drawn(full("k := new Q(0); k := none; writeln", declarations), "objects", step=4)
    assert [box.texts[:2] for box in picture.having("object")] == [["Q#1", "process"]]


def test_a_list_holds_its_members_in_order_and_a_map_its_pairs():
    declarations = """#include "simset"
        #include "collections"
        unit Item: class; end Item; var table: Map;"""
    statements = """pref SIMSET block unit Member: link class; end Member;
        var list: head, a, b, c: Member; begin
        list := new head; a := new Member; b := new Member; c := new Member;
        call a.into(list); call b.into(list); call c.into(list);
        table := integer_map(Item);
        call table.set(new IntegerBox(1), new Item); call table.set(new IntegerBox(2), new Item);
        call b.out; call b.precede(a); writeln end"""
    picture = drawn(full(statements, declarations), "objects")
    held = [[text[6:] for text in box.texts if text.startswith("holds ")] for box in picture.boxes]
    assert sorted(filter(None, held)) == [
        ["IntegerBox#8", "Item#9", "IntegerBox#10", "Item#11"],
        ["Member#5", "Member#4", "Member#6"],
    ]


def test_classes_have_their_attributes_and_virtuals():
    picture = drawn("heap.log", "classes")
    assert names(picture) == {f"heap.{name}" for name in "Cell Shape Shape.Corner Square Walker".split()}
    assert picture.arrows("prefix") == [("heap.Shape", "heap.Square")]
    lines = [
        " ".join(text.split())
        for name in ("Shape", "Square")
        for text in picture.box(f"heap.{name}").texts[2:]
    ]
    assert lines == [
        "origin: Corner [close]",
        "virtual area(scale: real): real",
        "side: real [parameter]",
        "virtual area(scale: real): real [overrides]",
    ]
    assert "prefixes 1, 3" in drawn("pi1.ml", "classes").box("M.A").texts
    assert names(drawn("heap.log", "classes", focus="Square")) == {"heap.Shape", "heap.Square"}
    assert "declares no class" in drawn(full("writeln"), "classes").caption


@pytest.mark.parametrize(
    ("name", "kind", "inside"),
    [
        ("post_office.log", "modules", "event_queue"),
        ("post_office.log", "prefix", "event_tree"),
        ("post_office.log", "classes", "own_event"),
        ("post_office.log", "stack", "event_queue"),
        ("post_office.log", "objects", "event_node"),
        ("lights.log", "modules", "getpress"),
        ("turtles.log", "classes", "gron"),
    ],
)
def test_the_insides_of_the_library_are_drawn_only_if_asked_for(name, kind, inside):
    options = {"line": 55} if kind in ("stack", "objects") else {}
    assert inside not in diagram(sample(name), kind, **options).dot
    assert inside in diagram(sample(name), kind, library=True, **options).dot


def test_a_switch_in_the_library_is_named_by_what_the_program_called():
    words = {box.texts[0] for box in drawn("post_office.log", "sequence", max_steps=40).having("words")}
    assert words == {"activate", "wait", "hold", "run"}


def test_a_long_run_of_the_library_is_stopped(monkeypatch):
    monkeypatch.setattr(recorder, "LIBRARY_SHARE", 1)
    program = full(
        "array t dim (1:50000); t := part(t, 1, 50000)", '#include "strings"\nvar t: arrayof char;'
    )
    assert "stopped after 10,000 statements of the library" in view(program)


def test_an_error_in_the_library_is_shown_at_the_call():
    program = full("call p", '#include "strings"\nunit p: procedure; begin writeln(char_at(none, 1)) end p;')
    picture = drawn(program, "stack")
    assert "at its run-time error" in picture.caption
    assert picture.arrows("register")[-1] == ("D[2]", "p#2")
    assert len(picture.having("record")) == 2
