"""Files as people save them: each form gives the clean file's program, or a message that names the cause."""

import codecs
from random import Random

import pytest
from syntax.front_end import EVERY_RULE, loglan, shape, text_of

import miniloglan
from miniloglan.syntax import tree

POLISH = "(* Zażółć gęślą jaźń, ŹDŹBŁO *)\n"
CLEAN = {
    ".ml": f"{POLISH}M: block\n  var x: real;\nbegin\n  x := 1.5e3 * 2;\n  print(x, true)\nend M\n",
    ".log": f"{POLISH}program p;\n  var x: real;\nbegin\n  x := 1.5e3 * 2;\n  writeln(x:8:1, '*')\nend p;\n",
}
FORMS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "two marks": lambda text: codecs.BOM_UTF8 + text.encode("utf-8-sig"),
    **{
        f"{encoding} {'marked' if mark else 'bare'}": lambda text, m=mark, e=encoding: (m + text).encode(e)
        for encoding in ("utf-16-le", "utf-16-be")
        for mark in ("", "\ufeff")
    },
    "utf-32": lambda text: text.encode("utf-32"),
    "utf-16, crlf and one byte of ctrl-z": lambda text: text.replace("\n", "\r\n").encode("utf-16") + b"\x1a",
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "crlf converted twice": lambda text: text.replace("\n", "\r\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "form feeds": lambda text: text.replace("\n", "\f\n").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "zero-width spaces": lambda text: text.replace(" ", " \u200b").encode(),
    "nul": lambda text: text.encode() + b"\0" * 600,
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "ctrl-z and padding": lambda text: text.rstrip().encode() + b"\x1a\r\n\0\0\x1a",
    "upper case": lambda text: text.upper().encode(),
    **{
        page: lambda text, page=page: text.encode(page)
        for page in ("cp852", "cp1250", "iso-8859-2", "mac-latin2")
    },
}
both = pytest.mark.parametrize("suffix", CLEAN)


def saved(path, data):
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def meaning(program):
    """The tree, and the line of each of its nodes."""
    return program.dialect, shape(program.syntax), [node.span.line for node in tree.walk(program.syntax.main)]


@both
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_program(tmp_path, suffix, form):
    program = miniloglan.load(saved(tmp_path / f"a{suffix}", FORMS[form](CLEAN[suffix])))
    assert meaning(program) == meaning(miniloglan.loads(CLEAN[suffix], f"a{suffix}"))


@both
@pytest.mark.parametrize("form", FORMS)
def test_each_form_may_be_included(tmp_path, suffix, form):
    saved(tmp_path / "part", FORMS[form](f"{POLISH}const c = 42;\n"))
    include = 'include "part";' if suffix == ".ml" else '#include "part"'
    program = miniloglan.load(saved(tmp_path / f"a{suffix}", f"block {include} begin end"))
    assert list(program.analysis.constants.values()) == [42]


@both
def test_upper_case_suffix_and_spaces_and_accents_in_the_path(tmp_path, suffix, capsys):
    (folder := tmp_path / "Moje zadania – część 1").mkdir()
    path = saved(folder / f"ŻÓŁW 2{suffix.upper()}", CLEAN[suffix])
    assert miniloglan.load(path).dialect.suffix == suffix
    saved(path, CLEAN[suffix].replace("x :=", "y :="))
    assert f"{path}:5:3" in loglan(capsys, "check", path)[2]


def test_an_include_may_have_a_dos_path(tmp_path):
    (tmp_path / "lib").mkdir()
    saved(tmp_path / "lib/a.inc", "const c = 42;")
    program = miniloglan.load(saved(tmp_path / "a.log", 'block #include "lib\\a.inc"\n end'))
    assert list(program.analysis.constants.values()) == [42]


def test_composed_and_decomposed_accents_are_one_name():
    assert miniloglan.loads("block var z\u0307o\u0301łw: real; begin ŻÓŁW := 1 end").warnings == []


@pytest.mark.parametrize("page", ["cp852", "cp1250", "iso-8859-2"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.ml", 'block const c = "żółć"; begin end'),
        ("a.ml", "block const źle = 1; begin end"),
        ("a.log", "block const źle = 1; begin end"),
        ("a.log", "block const\u00a0c = 1; begin end"),
    ],
)
def test_a_code_page_outside_comments_needs_the_option(tmp_path, capsys, page, name, text):
    path = saved(tmp_path / name, text.encode(page))
    status, _, error = loglan(capsys, "check", path)
    assert status == 2
    assert "ambiguous" in error
    assert "--encoding" in error
    assert loglan(capsys, "check", "--encoding", page, path)[0] == 0
    assert meaning(miniloglan.load(path, page)) == meaning(miniloglan.loads(text, name))


def test_a_string_of_loglan82_keeps_its_bytes_unless_the_encoding_is_given(tmp_path):
    path = saved(tmp_path / "a.log", 'block const c = "żółć"; end'.encode("cp852"))
    (kept,) = miniloglan.load(path).analysis.constants.values()
    assert kept.encode("utf-8", "surrogateescape") == "żółć".encode("cp852")
    assert list(miniloglan.load(path, "cp852").analysis.constants.values()) == ["żółć"]


def test_a_mark_decides_before_the_option(tmp_path):
    path = saved(tmp_path / "a.ml", 'block const c = "ż"; begin end'.encode("utf-16"))
    assert list(miniloglan.load(path, "cp852").analysis.constants.values()) == ["ż"]


@pytest.mark.parametrize("encoding", ["polish", "hex", "a\0b"])
def test_an_unknown_encoding(tmp_path, capsys, encoding):
    status, _, error = loglan(capsys, "check", "--encoding", encoding, saved(tmp_path / "a.ml", CLEAN[".ml"]))
    assert status == 2
    assert "is not a known encoding" in error


def test_half_of_a_utf16_pair_is_replaced():
    program = miniloglan.loads('block const c = "a\ud83d"; end', "a.log")
    assert list(program.analysis.constants.values()) == ["a\ufffd"]


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.ml", "(* Sums. *)\nlet rec sum = function [] -> 0 | x :: r -> x + sum r", "looks like OCaml"),
        ("a.ml", 'open Printf\nlet () = printf "hi"', "looks like OCaml"),
        ("a.ml", "type t = Leaf | Node of t * t", "looks like OCaml"),
        ("a.ml", CLEAN[".log"], "this is Loglan'82, but the file's name makes it Mini-LOGLAN"),
        ("a.txt", text_of(EVERY_RULE[1]), "this is Loglan'82"),
        ("a.ml", "block var i: integer; begin writeln(i) end", "this is Loglan'82"),
        ("a.log", CLEAN[".ml"], "this is Mini-LOGLAN, but the file's name makes it Loglan'82"),
        ("a.LOG", text_of(EVERY_RULE[0]), "this is Mini-LOGLAN"),
        ("a.log", "block begin print(1) end", "this is Mini-LOGLAN"),
        ("a.ml", "block begin print(“a”) end", "typographic quote"),
        ("a.log", "block begin write(‘a’) end", "typographic quote"),
        ("a.ml", b"\x7fELF\x02\x01\x01\0\0\0\0", "binary file"),
        ("a.log", b"PK\x03\x04\x14\0\x06\0", "binary file"),
        ("a.ml", b"some text, and then " + Random(1).randbytes(2000), "binary file"),
        ("a.ml", "block".encode("utf-16") + b"\0\xd8b", "not utf-16-le text"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_the_message_names_the_cause(tmp_path, name, data, cause):
    (error,) = miniloglan.check(saved(tmp_path / name, data))
    assert cause in error.message


def test_a_few_control_codes_are_no_binary_file(tmp_path):
    assert miniloglan.check(saved(tmp_path / "a.log", b"program p; (* \x10 \x11 \x18 \x19 \0 *) end")) == []


def test_what_is_no_file(tmp_path):
    assert "no such file" in miniloglan.check(tmp_path / "absent.ml")[0].message
    assert "is a directory" in miniloglan.check(tmp_path)[0].message
    for name, reason in ("absent", "no such file"), (".", "no ordinary file"), ("\0", "no file name"):
        (error,) = miniloglan.check(saved(tmp_path / "a.ml", f'block include "{name}"; begin end'))
        assert (reason in error.message, error.span.text) == (True, f'include "{name}"')


@both
@pytest.mark.parametrize("form", ["mark", "utf-16-be marked", "crlf", "cr"])
@pytest.mark.parametrize(
    ("before", "cells"),
    [("\t\t", 8), ("(* 漢字 *) ", 11), ("(* 😀 *)\t", 12), ("(* z\u0307 *) ", 8), ("\u00a0", 1)],
)
def test_columns_after_tabs_and_wide_characters(tmp_path, suffix, form, before, cells):
    """The place counts characters, as editors do. The underline counts the cells of a terminal."""
    path = saved(tmp_path / f"a{suffix}", FORMS[form](f"block begin\n{before}名前 := 1 end"))
    (error,) = miniloglan.check(path)
    assert (error.span.text, str(error.span)) == ("名前", f"{path}:2:{len(before) + 1}")
    assert error.render().splitlines()[4] == "  | " + " " * cells + "^^^^"
