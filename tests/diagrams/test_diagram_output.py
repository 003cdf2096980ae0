"""Formats, renderers, the two commands, and a user's text in every output."""

import os
import re
import shutil
import xml.etree.ElementTree as xml

import pytest
from pictures import Picture, sample
from running import ROOT, loglan

import miniloglan
from miniloglan import UsageError, diagram
from miniloglan.cli.commands import dispatch
from miniloglan.diagrams import rendering

AWKWARD = '<b>"a":\\N\\n\\</script>&lt;'


def svg_text(svg):
    texts = xml.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return " ".join(each.text for each in texts).replace("\xa0", " ")


@pytest.mark.parametrize(
    "kind", ["modules", "prefix", "complement", "classes", "stack", "objects", "execution"]
)
def test_a_file_name_stays_text(kind):
    program = miniloglan.loads("block begin block begin print(1) end end", f"{AWKWARD}.ml")
    assert f"{AWKWARD}.ml" in svg_text(diagram(program, kind).render("svg"))


def test_strings_and_names_with_a_colon_stay_text():
    literal = '"' + AWKWARD.replace('"', '""') + '"'
    body = f"s := {literal}; node block begin print({literal}) end"
    program = miniloglan.loads(f"block var s: string; node: class begin end; begin {body} end")
    drawn = svg_text(diagram(program, "stack").render("svg"))
    assert f"s = {literal}" in drawn
    assert f"print({literal})" in drawn
    (block,) = [each["path"] for each in miniloglan.explain(program)["modules"] if each["prefix"]]
    assert Picture(diagram(program, "prefix")).arrows("prefix") == [(block, "block@1:1.node")]


def test_control_codes_and_stray_bytes_do_not_spoil_the_svg():
    program = miniloglan.loads('block var s: string; begin s := "a\x01b"; print(s) end', "\udcff\x1b.ml")
    drawn = svg_text(diagram(program, "stack").render("svg"))
    assert 's = "a\ufffdb"' in drawn
    assert "\ufffd\ufffd.ml" in drawn


def test_a_box_has_room_for_letters_that_graphviz_cannot_measure():
    picture = Picture(diagram(miniloglan.loads("ЖЖЖЖЖЖЖЖЖЖ: block begin end"), "prefix"))
    assert picture.having("module")[0].width > 10 * 13 * 0.9


def test_a_diagram_shows_itself_in_a_notebook():
    assert "Nesting and prefixes" in svg_text(diagram(sample("pi1.ml"))._repr_svg_().encode())


def test_svg_and_png_need_nothing_on_the_path(tmp_path):
    for name, start in ("a.svg", b"<?xml"), ("a.PNG", b"\x89PNG"), ("a.dot", b"digraph"):
        done = loglan("diagram", "samples/pi1.ml", "--kind", "prefix", "-o", tmp_path / name, PATH=tmp_path)
        assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
        assert (tmp_path / name).read_bytes().startswith(start)
    assert loglan("diagram", "samples/pi1.ml").stdout == (tmp_path / "a.dot").read_bytes()


def test_a_format_that_cannot_be_drawn_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(UsageError, match="PDF needs the program `dot`: install Graphviz"):
        diagram(sample("pi1.ml")).save(tmp_path / "a.pdf")
    monkeypatch.setattr(rendering, "_BUNDLED", "no-such-renderer")
    with pytest.raises(UsageError, match="nothing here draws SVG: install Graphviz"):
        diagram(sample("pi1.ml")).save(tmp_path / "a.svg")
    assert os.listdir(tmp_path) == []


def test_pdf_goes_to_the_systems_dot_and_a_failure_keeps_the_old_file(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    dot, output = tmp_path / "dot", tmp_path / "a.pdf"
    dot.write_text('#!/bin/sh\nread first; echo "$@" "$first"\n')
    dot.chmod(0o755)
    diagram(sample("pi1.ml")).save(output)
    dot.write_text("#!/bin/sh\necho half; echo no cairo >&2; exit 1\n")
    with pytest.raises(UsageError, match="could not draw this as PDF: no cairo"):
        diagram(sample("pi1.ml")).save(output)
    assert output.read_text() == "-Tpdf digraph loglan {\n"


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("pi1.ml", {"kind": "pie"}, "no kind of diagram"),
        ("pi1.ml", {"kind": "modules", "at": (25, 14)}, "`--at` goes with `--kind prefix`"),
        ("pi1.ml", {"max_steps": 0}, "`--max-steps` goes with `--kind stack`"),
        ("pi1.ml", {"arguments": ["a"]}, "arguments go with `--kind stack`"),
        ("pi1.ml", {"focus": "Q"}, "there is no module `Q`"),
        ("pi1.ml", {"at": (1, 1)}, "no declared name is used"),
        ("pi4.ml", {"kind": "complement", "compl": "E,C,A", "focus": "E"}, "does not go with `--focus`"),
        ("machinery.log", {"kind": "execution"}, "Mini-LOGLAN"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(name, options, message):
    with pytest.raises(UsageError, match=message):
        diagram(sample(name), **options)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("diagram pi1.ml -o a.gif", "names no format"),
        ("view pi1.ml -o pi1.ml", "a file of the program itself"),
        ("view pi1.ml --input absent", "cannot read `absent`"),
    ],
)
def test_a_wrong_command_line_writes_nothing(tmp_path, words, message):
    shutil.copy(ROOT / "samples/pi1.ml", tmp_path)
    done = loglan(*words.split(), cwd=tmp_path)
    assert done.returncode == 2
    assert message in done.stderr.decode()
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [(ROOT / "samples/pi1.ml").read_bytes()]


@pytest.mark.parametrize("command", ["view", "diagram --kind stack"])
def test_the_program_gets_its_arguments(tmp_path, command):
    statement = 'call quit(to_integer(argument(2)), unpack(""))'
    (tmp_path / "p.log").write_text(f'block #include "system" begin {statement} end')
    done = loglan(*command.split(), "p.log", "--", "--library", "7", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, b"warning: the program ended with the status 7\n")


def test_both_commands_give_the_program_its_input_and_tell_how_it_ended(tmp_path):
    shutil.copytree(ROOT / "tests/diagrams/programs", tmp_path, dirs_exist_ok=True)
    (tmp_path / "in").write_text("7")
    drawn = loglan("diagram", "parts.ml", "--kind", "stack", input=b"7", cwd=tmp_path)
    viewed = loglan("view", "parts.ml", "--input", "in", cwd=tmp_path)
    warning = b"warning: the run ended in a run-time error at parts.ml:18:11: division by zero\n"
    assert (drawn.returncode, drawn.stderr) == (viewed.returncode, viewed.stderr) == (0, warning)
    assert b"mine = 107" in drawn.stdout
    assert (tmp_path / "parts.html").read_text(encoding="utf-8").startswith("<!DOCTYPE html>")


def test_the_gallery_is_what_its_commands_draw(monkeypatch):
    monkeypatch.chdir(ROOT)
    saved = {}
    monkeypatch.setattr(rendering.Diagram, "save", lambda self, path: saved.update({path: self.render()}))
    for command in re.findall(
        r"^\$ loglan (diagram .* -o \S+\.svg)$", (ROOT / "docs/diagrams.md").read_text("utf-8"), re.M
    ):
        assert dispatch(command.split()) == 0
    assert {name: svg_text(svg) for name, svg in saved.items()} == {
        each.name: svg_text(each.read_bytes()) for each in (ROOT / "docs/pictures").glob("*.svg")
    }
