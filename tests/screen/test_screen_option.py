"""Where the picture goes, under `loglan run` and from an executable."""

import io
import os
import signal
import subprocess
import sys
from itertools import pairwise

import pytest
from PIL import Image, ImageSequence
from running import ALL_ENGINES, LOGLAN, ROOT, loglan, need_compiler
from screens import colours, drawn, environment, started, written

import miniloglan
from miniloglan.screen import film
from miniloglan.screen.canvas import Canvas

# Its first key chooses how it ends. `eof` sends the line on its way.
ENDINGS = """call patern(0, 0, 9, 9, 4, 1); k := inkey;
    if k = ord('e') then i := 1 div i fi;
    if k = ord('w') then write(pressed) fi;
    if k = ord('s') then call patern(0, 0, 1, 1, 5, 1); writeln("spinning"); if eof then do od fi fi"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    need_compiler()
    folder = tmp_path_factory.mktemp("built")
    miniloglan.build(miniloglan.load(written(folder, ENDINGS)), folder / "p")
    for key in "ews":
        (folder / key).write_text(f"type {key}")
    return folder


@pytest.fixture(params=["machine", "native", "built"])
def command(request, folder):
    return (
        [folder / "p"] if request.param == "built" else [*LOGLAN, "run", "p.log", "--engine", request.param]
    )


def finished(folder, *words):
    with started(folder, *words) as process:
        return *process.communicate(timeout=60), process.returncode


def test_the_picture_is_saved_after_an_error(folder, command, tmp_path):
    _, errors, status = finished(folder, *command, "--events", "e", "--screen", tmp_path / "out.png")
    assert (status, errors.splitlines()[0]) == (1, "run-time error: DIVISION BY ZERO: division by zero")
    assert colours(Image.open(tmp_path / "out.png"), (0, 0)) == [4]


@pytest.mark.parametrize(("kill", "number"), [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)])
def test_the_picture_is_saved_after_a_signal(folder, command, tmp_path, kill, number):
    with started(folder, *command, "--events", "s", "--screen", tmp_path / "out.png") as process:
        assert process.stdout.readline() == "spinning\n"
        process.stdin.close()
        kill(process.pid, number)
        assert (process.wait(60), process.stderr.read()) == (-number, "")
    assert colours(Image.open(tmp_path / "out.png"), (0, 0), (1, 1)) == [5, 4]


def test_without_a_terminal_it_draws_unseen(folder, command):
    output, errors, status = finished(folder, *command, "--events", "w")
    unseen, ended = errors.splitlines()
    assert (output, status, "`--screen`" in unseen, "no more events" in ended) == ("", 0, True, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--screen", "out.jpg"], "is no screen"),
        (["--screen", "nowhere/out.png"], "there is no such folder"),
        (["--events", "absent"], "cannot read `absent`"),
        (["--events", "p.log"], "p.log:1:1"),
    ],
)
def test_an_executable_with_wrong_options_does_not_run(folder, words, message):
    output, errors, status = finished(folder, folder / "p", *words)
    assert (output, status, message in errors, errors.count("error")) == ("", 2, True, 1)


def test_an_executable_says_that_it_has_no_screen(folder):
    done = subprocess.run([folder / "p"], env={"PATH": str(folder / "empty")}, capture_output=True, text=True)
    assert (done.returncode, "needs the command `loglan` on the PATH" in done.stderr) == (2, True)


def test_an_executable_ends_with_its_screen(folder, tmp_path):
    variables = environment(tmp_path)
    (tmp_path / "loglan").write_text("#!/bin/sh\nprintf 'is ready'\n")
    done = subprocess.run([folder / "p"], env=variables, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (2, "error: the program's screen has gone\n")


def test_a_program_that_does_not_draw_imports_and_reads_none_of_this():
    script = """import sys, miniloglan
sys.addaudithook(lambda event, given: event == "open" and str(given[0]).endswith(".inc") and print(given[0]))
program = miniloglan.loads("program p; var mouse: integer; begin mouse := 1 end", "p.log")
print([miniloglan.run(program, engine=engine).picture for engine in ("machine", "reference")])
import miniloglan.cli.run
print([name for name in sys.modules if name.startswith(("PIL", "websockets", "miniloglan.screen"))])"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "[None, None]\n[]\n"
    assert (
        b"does not draw" in loglan("run", "samples/pi1.ml", "--engine", "machine", "--screen", "web").stderr
    )


def frames(file):
    return [frame.convert("RGB") for frame in ImageSequence.Iterator(Image.open(file))]


def test_a_gif_has_a_frame_for_each_changed_picture_at_a_poll_or_read(tmp_path):
    statements = """for i := 1 to 3 do
      call patern(0, 0, 9, 9, 0, 1); call patern(0, 0, 9, 9, i, 1); k := inkey; k := inkey;
      call patern(0, 0, 9, 9, i, 1); k := inkey
    od; call point(0, 0); readln; call cls"""
    files = [tmp_path / f"{way}.gif" for way in ALL_ENGINES]
    for file in files:
        drawn(statements, way=file.stem, screen=file)
    assert [colours(frame, (0, 0)) for frame in frames(files[0])] == [[1], [2], [3], [0], [15]]
    assert files[0].read_bytes() == files[1].read_bytes() == files[2].read_bytes()


@pytest.mark.parametrize(("limit", "value"), [("MOST_FRAMES", 8), ("MOST_BYTES", 12_000)])
def test_a_gif_is_bounded_and_spans_the_run(monkeypatch, limit, value):
    monkeypatch.setattr(film, limit, value)
    canvas, reel = Canvas(), film.Film()
    for x in range(100):
        canvas.point(x, 0, 0)
        reel.note(canvas)
    shown = frames(io.BytesIO(reel.gif(canvas.image)))
    lengths = [colours(frame, *[(x, 0) for x in range(100)]).count(0) for frame in shown]
    assert 4 <= len(lengths) <= 11 and (lengths[0], lengths[-1]) == (1, 100)
    assert max(later - earlier for earlier, later in pairwise(lengths)) <= 32


def test_the_picture_shows_itself_in_a_notebook():
    picture = drawn("call patern(0, 0, 9, 9, 4, 1)").picture
    assert colours(Image.open(io.BytesIO(picture._repr_png_())), (0, 0)) == [4]


def test_the_turtles_draw_the_picture_of_the_manual():
    picture = miniloglan.run(miniloglan.load(ROOT / "samples/turtles.log")).picture
    shown = Image.open(ROOT / "docs/pictures/turtles.png")
    places = [(x, y) for x in range(0, 640, 3) for y in range(0, 480, 3)]
    assert (
        sum(picture.getpixel(place) != shown.getpixel(place) for place in places) < 20
    )  # Pillow's discs vary
