"""What the routines of IIUWGRAPH paint, beyond the probes."""

import math
from random import Random

import pytest
from PIL import Image
from running import ALL_ENGINES, full, run
from screens import WHITE, colours, drawn

import miniloglan
from miniloglan.differential.comparison import Trial, parts
from miniloglan.differential.report import _side_by_side
from miniloglan.screen import geometry
from miniloglan.screen.canvas import Canvas

FAR = 2_000_000_000


def painted(picture):
    left, top, right, bottom = picture.point(lambda level: 255 - level).getbbox() or (0, 0, 0, 0)
    places = [(x, y) for x in range(left, right) for y in range(top, bottom)]
    return {place for place in places if picture.getpixel(place) != (255, 255, 255)}


def test_the_styles_and_the_stack():
    outcome = drawn("""
        call border(14); call color(9); call move(5, 6); call pushxy;
        for i := 0 to 6 do call style(i); call move(0, i); call hfill(7) od;
        call color(1); call style(0); call popxy; call popxy; writeln(inxpos, inypos); call vfill(8)""")
    rows = [
        "".join(" #"[c == 9] for c in colours(outcome.picture, *[(x, y) for x in range(4, 8)]))
        for y in range(7)
    ]
    assert rows == ["    ", "####", "### ", "##  ", "# # ", "#   ", "####"]
    assert (outcome.text, colours(outcome.picture, (0, 0), (5, 8), (5, 9))) == (
        "     5     6\n",
        [14, 9, WHITE],
    )


def test_a_line_has_the_same_pixels_in_any_style():
    """So style 0 rubs a solid line out."""
    random, solid, dashed = Random(1), Canvas(), Canvas()
    for colour in range(300):
        reach = random.choice([3, 30, 900])
        x, y = random.randint(-50, 700), random.randint(-50, 500)
        ends = x, y, x + random.randint(-reach, reach), y + random.randint(-reach, reach)
        solid.line(*ends, colour)
        dashed.dashed_line(*ends, [colour])
    assert solid.image == dashed.image != Canvas().image


@pytest.mark.parametrize("way", [*ALL_ENGINES, "sanitized"])
def test_figures_that_reach_far_are_clipped(way):
    outcome = drawn(
        f"""call patern(-{FAR}, -{FAR}, {FAR}, {FAR}, 7, 1); call patern(-{FAR}, 5, {FAR}, {FAR}, 1, 0);
        call cirb(320 - {FAR} div 2, 400, {FAR}, {FAR}, 0, 360, 2, 1);
        array map dim (1:3); array ys dim (1:3);
        map(1), ys(1), ys(2) := 300; map(2), map(3) := {FAR}; ys(3) := -{FAR};
        call intens(3, map, ys, 3, 1);
        call color(4); call move(-{FAR}, -{FAR}); call draw({FAR}, {FAR}); call point({FAR}, -{FAR});
        call outstring({FAR}, 9, "far", 0, 0); call hascii(65); writeln(inpix({FAR}, 0), inxpos:11);
        call move(-{FAR}, -{FAR}); map := getmap(20, 20); call putmap(map);
        call move({FAR}, 0); call xormap(map);
        call move(200 - {FAR}, 20 - {FAR}); call putmap(map)""",
        "var ys: arrayof integer;",
        way,
    )
    assert outcome.text == f"     0 {FAR}\n"
    places = (
        (9, 300),
        (100, 5),
        (20, 401),
        (20, 398),
        (600, 200),
        (600, 310),
        (123, 123),
        (210, 30),
        (203, 25),
    )
    assert colours(outcome.picture, *places) == [7, 1, 2, 7, 3, 7, 4, 4, 1]


@pytest.mark.parametrize("radius", [3000, 10**6, 10**9])
def test_a_huge_arc_takes_few_chords_and_is_true(radius):
    x, y = 320 - round(radius * 0.6), 240 + round(radius * 0.8)
    box = x - radius, y - radius, x + radius + 1, y + radius + 1
    assert len(geometry.arc_corners(box, 0, 360)) < 80
    (canvas := Canvas()).arc(box, 10, 90, 0, False)
    pixels = painted(canvas.image)
    assert len(pixels) > 500
    assert all(abs(math.dist(pixel, (x, y)) - radius) < 1.5 for pixel in pixels)


def test_angles_go_anticlockwise():
    quarters = (70, 30), (30, 30), (30, 70), (70, 70)
    for start, end, expected in (
        (0, 90, "#   "),
        (90, 0, " ###"),
        (-90, 90, "#  #"),
        (7, 7, "    "),
        (90, 3600, "####"),
    ):
        picture = drawn(f"call cirb(0, 0, 100, 100, {start}, {end}, 0, 1)").picture
        assert "".join(" #"[colour == 0] for colour in colours(picture, *quarters)) == expected


def test_maps_that_are_none_killed_or_freed_draw_nothing():
    outcome = drawn("""
        call patern(0, 0, 9, 9, 9, 1); call patern(20, 0, 60, 9, 3, 1);
        map := getmap(5, 7); writeln(map(1), map(2), map(3)); call move(20, 0); call xormap(map);
        call move(30, 0); line := hfont8(309, map(1), 0, 0, "", 0, 0, 0); call putmap(map);
        map(1) := 77; call ormap(map); kill(map); call putmap(map); call ormap(none); call xormap(none)""")
    assert (outcome.text, outcome.status) == ("     1     5     7\n", 0)
    assert colours(outcome.picture, (24, 6), (25, 6), (24, 7), (30, 0)) == [10, 3, 3, 3]


def test_an_image_file_keeps_its_colours(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.new("RGB", (4, 4), (250, 9, 9)).save("red.bmp")
    (tmp_path / "cut.bmp").write_bytes((tmp_path / "red.bmp").read_bytes()[:60])
    loads = [f'line := hfont8(308, 9, 9, 0, "{name}", 0, 0, 0);' for name in ("cut.bmp", "none.gif", "", ".")]
    outcome = drawn(f'{"".join(loads)} line := hfont8(308, -2, 0, 0, "red.bmp", 0, 0, 0); write(inpix(1, 1))')
    assert (outcome.text, outcome.picture.getpixel((1, 1))) == ("    12", (250, 9, 9))
    assert len(painted(outcome.picture)) == 8


def test_all_ways_to_write_agree():
    op = 'line := hfont8({}, {}, {}, {}, "", {}, {}, {});'.format
    buffered = "".join(op(1001, code, 0, 0, 0, 0, 0) for code in b"-1\x002.5")
    pictures = [
        drawn(statements).picture
        for statements in (
            op(302, 12, 22, -12, 5, 0, 15),
            op(300, 12, 22, -12, 0, 15, 0) + op(301, 30, 22, 46, 0, 15, 0) + "call track(36, 22, 0, 9, 5)",
            op(1001, 65, 0, 0, 0, 0, 0)
            + op(1000, 0, 0, 0, 0, 0, 0)
            + buffered
            + op(303, 12, 22, 0, 15, 0, 0),
            'writeln("unseen");' + op(10, 9, 1, 0, 0, 0, 0) + "writeln; write(-12.5:7:1)",
        )
    ]
    assert pictures == [pictures[0]] * 4
    assert {(x - 12) // 6 for x, _ in painted(pictures[0])} == set(range(5))


@pytest.mark.parametrize("way", ALL_ENGINES)
def test_the_console_counts_letters_and_not_bytes(way):
    outcome = drawn('line := hfont8(12, 4, 0, 0, "", 0, 0, 0); write("żó", chr(197), chr(130))', way=way)
    assert (outcome.text, colours(outcome.picture, (17, 0), (18, 0))) == ("żół", [4, WHITE])


def test_a_long_text_crosses_the_pipe_whole():
    outcome = drawn(
        f'call move(-239992, 0); call outstring(-1, -1, "{" " * 30000}", 0, 2); write(inxpos)', way="native"
    )
    assert (outcome.text, colours(outcome.picture, (7, 0), (8, 0))) == ("     8", [2, WHITE])


@pytest.mark.parametrize("way", ALL_ENGINES)
def test_faults_raise_their_signals(way):
    tried = "block handlers when {}: write('!'); terminate end handlers begin {}; write('?') end;".format
    assert (
        drawn(
            tried("logerror", "i := nocard") + tried("accerror", "call intens(0, map, map, 1, 1)"), way=way
        ).text
        == "!!"
    )


def test_the_classes_take_no_name():
    own = full(
        "pref mouse block begin call init end",
        "unit MOUSE: class; unit init: procedure; begin write(1) end; end;",
    )
    assert (own.draws, run(own, "machine")) == (False, miniloglan.Outcome(b"     1"))
    names = "var screen_tell, unpack, endrun, over, cell: integer;"
    outcome = drawn('over, cell := 1; call outstring(0, 0, "a", 1, 1); write(over + cell)', names)
    assert (outcome.text, colours(outcome.picture, (0, 0))) == ("     2", [1])
    for statement in 'call screen_tell("cls")', "call cls", "pref MOUSE block begin call cls end":
        with pytest.raises(miniloglan.Refused, match="is not declared"):
            full(statement)


def test_a_class_that_only_a_statement_names():
    program = full("call new IIUWGRAPH.patern(0, 0, 1, 1, 5, 1)")
    assert colours(run(program, "machine").picture, (0, 0)) == [5]


def test_the_library_file_may_be_included_too():
    program = full("pref iiuwgraph block begin call point(0, 0) end", '#include "iiuwgraph"\n')
    assert colours(run(program, "machine").picture, (0, 0)) == [0]


def test_diff_sees_scopings_that_part_only_in_the_picture():
    """As in the report's pi1, the text of B sets the `x` of the block around it."""
    program = full(
        """pref A block
          unit B: IIUWGRAPH class; begin x := 9 end;
        begin
          pref A block unit C: B class; begin call point(x, 0) end; var o: C; begin o := new C end
        end""",
        "unit A: class; var x: integer; end;",
    )
    trial = Trial(program)
    static, other = trial.scoping("static"), trial.scoping("quasi-static")
    assert (static.output, painted(static.picture), painted(other.picture)) == (
        other.output,
        {(0, 0)},
        {(9, 0)},
    )
    assert parts(static, other)
    assert "draw different pictures" in _side_by_side({"static": static, "quasi-static": other})
