"""`loglan fmt`: it keeps comments and meaning, changes nothing the second time, and spoils no file."""

import os
from random import Random

import pytest
from syntax.front_end import EVERY_RULE, PROGRAMS, loglan, sentences, shape, text_of

from miniloglan import reformat
from miniloglan.syntax.layout import WIDTH
from miniloglan.syntax.parser import parse

UNTIDY = "BLOCK VAR x:INTEGER;BEGIN x:=1;(* żółć *)\nPRINT( x )END"
TIDY = "block\n  var x: integer;\nbegin\n  x := 1; (* żółć *)\n  print(x)\nend\n"


def assert_kept(text, path):
    once = reformat(text, path)
    assert reformat(once, path) == once, text
    before, after = parse(text, path, keep_includes=True), parse(once, path, keep_includes=True)
    assert shape(after) == shape(before)
    assert [each.text for each in after.comments] == [each.text for each in before.comments]
    assert "".join(once.lower().split()) == "".join(text.lower().split())


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.name)
def test_programs_keep_their_comments_and_their_tree(path):
    assert_kept(text_of(path), str(path))


GAPS = [
    *[" "] * 20,
    "\n",
    "\n\n\t",
    "(* a *)",
    " (**)\n",
    "\n(* b *) ",
    "\n\n  (* c\n d *)\n\n",
    " (* e\n*) ",
]


@pytest.mark.parametrize("path", ["a.ml", "a.log"])
def test_a_comment_may_stand_between_any_two_words(path):
    random = Random(1)
    for words in sentences(path, 100):
        assert_kept("".join(random.choice(GAPS) + word for word in [*words, ""]), path)


@pytest.mark.parametrize("path", EVERY_RULE, ids=lambda path: path.name)
def test_the_layout_does_not_depend_on_the_old_indentation(path):
    text = text_of(path)
    assert reformat("\n".join(f"\t {line.strip()} " for line in text.splitlines()), str(path)) == text


@pytest.mark.parametrize(
    ("path", "text", "expected"),
    [
        ("a.ml", UNTIDY, TIDY),
        ("a.ml", "block begin\n\n\n\nerror;error\n\n\nend .", "block\nbegin\n\n  error;\n  error\n\nend.\n"),
        ("a.ml", 'block include "absent.ml"; begin end', 'block\n  include "absent.ml";\nbegin\nend\n'),
        ("a.ml", "const a=1;P:proc;begin end;", "const a = 1;\nP: proc; begin end;\n"),
        ("a.inc", "UNIT A:CLASS;END", "unit A: class; end\n"),
        ("a.log", "PROGRAM P BEGIN b:=TRUE END PROGRAM ;", "program P\nbegin\n  b := true\nend program;\n"),
        ("a.log", "program p; end  P;  it's $ (* BEGIN\n\n", "program p;\nend P;  it's $ (* BEGIN\n"),
        ("a.log", "block begin end\n\n  If  DATA", "block begin end\n\n  If  DATA\n"),
        (
            "a.log",
            "block unit p:procedure;end var i:text;unit q:procedure;end handlers others wind end begin end",
            "block\n  unit p: procedure; end\n  var i: text;\n  unit q: procedure; end\n"
            "handlers\n  others wind\nend\nbegin\nend\n",
        ),
        ("a.log", "block begin i:=1;LASTWILL i:=2 end", "block\nbegin\n  i := 1;\nlastwill\n  i := 2\nend\n"),
        ("a.log", "program begin; end begin", "program begin;\nend begin\n"),
        ("a.log", 'block begin write("a \n  b") end', 'block begin write("a \n  b") end\n'),
    ],
)
def test_layout(path, text, expected):
    assert reformat(text, path) == expected
    assert reformat(expected, path) == expected


def test_long_lines_break_at_their_weakest_operator():
    text = reformat(f"block begin x := {' + '.join(['alpha * beta'] * 40)} end")
    first, *more = text.splitlines()[2:-1]
    assert max(map(len, [first, *more])) <= WIDTH
    assert len(more) == 7
    assert all(line.startswith("      + alpha") for line in more)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "a.ml"
    path.write_text(UNTIDY, encoding="utf-8")
    return path


def test_a_file_is_changed_in_place_and_keeps_its_permissions(file, capsys):
    file.chmod(0o640)
    assert loglan(capsys, "fmt", file) == (0, "", "")
    assert text_of(file) == TIDY
    assert file.stat().st_mode & 0o777 == 0o640
    assert os.listdir(file.parent) == ["a.ml"]


def test_check_lists_the_files_that_would_change(file, capsys):
    tidy = file.with_name("b.ml")
    tidy.write_text(TIDY, encoding="utf-8")
    assert loglan(capsys, "fmt", "--check", file, tidy) == (1, f"{file}\n", "")
    assert loglan(capsys, "fmt", "--check", tidy) == (0, "", "")
    assert text_of(file) == UNTIDY


def test_a_tidy_file_is_not_touched(file, capsys):
    loglan(capsys, "fmt", file)
    before = file.stat()
    loglan(capsys, "fmt", file)
    assert (file.stat().st_ino, file.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_a_link_stays_a_link(file, capsys):
    link = file.with_name("link.ml")
    link.symlink_to(file)
    assert loglan(capsys, "fmt", link)[0] == 0
    assert link.is_symlink()
    assert text_of(file) == TIDY


def test_a_reader_of_the_old_file_sees_all_of_it(file, capsys):
    with file.open(encoding="utf-8") as reader:
        loglan(capsys, "fmt", file)
        assert (reader.read(), text_of(file)) == (UNTIDY, TIDY)


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("fault", "status"), [(OSError(28, "No space left on device"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(file, capsys, monkeypatch, step, fault, status):
    def fail(*arguments):
        raise fault

    monkeypatch.setattr(os, step, fail)
    for name in ("signal", "raise_signal"):  # or else the interrupt would end the tests too
        monkeypatch.setattr(f"signal.{name}", lambda *arguments: None)
    found, _, error = loglan(capsys, "fmt", file)
    assert found == status
    assert ("no space left" in error) == (status == 2)
    assert text_of(file) == UNTIDY
    assert os.listdir(file.parent) == ["a.ml"]


def test_files_that_cannot_be_laid_out_do_not_stop_the_others(file, capsys):
    wrong, pipe = file.with_name("wrong.ml"), file.with_name("pipe.ml")
    wrong.write_text("block  begin if true then end")
    os.mkfifo(pipe)
    status, _, error = loglan(capsys, "fmt", wrong, file.with_name("absent.ml"), pipe, file)
    assert status == 2
    assert f"{wrong}:1:27" in error
    assert "absent.ml`: no such file" in error
    assert "pipe.ml`: it is no ordinary file" in error
    assert (text_of(wrong), text_of(file)) == ("block  begin if true then end", TIDY)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        *[("\ufeff", encoding) for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-be")],
        *[("", encoding) for encoding in ("utf-8", "utf-16-le", "cp852", "cp1250")],
    ],
)
def test_the_encoding_and_the_line_ends_stay(file, capsys, mark, encoding, line_end):
    file.write_bytes((mark + UNTIDY).replace("\n", line_end).encode(encoding))
    assert loglan(capsys, "fmt", file) == (0, "", "")
    assert file.read_bytes() == (mark + TIDY).replace("\n", line_end).encode(encoding)
    assert loglan(capsys, "fmt", "--check", file) == (0, "", "")


def test_a_file_that_cannot_be_encoded_again_is_left(file, capsys):
    data = b"\xff\xfe" + "block  begin (* ".encode("utf-16-le") + b"\x80\xdc" + "*) end".encode("utf-16-le")
    file.write_bytes(data)
    status, _, error = loglan(capsys, "fmt", file)
    assert (status, "not utf-16-le" in error, file.read_bytes()) == (2, True, data)


def test_encoding_option(file, capsys):
    file.write_bytes("block var żółć:real; begin end".encode("cp852"))
    assert loglan(capsys, "fmt", "--encoding", "cp852", file) == (0, "", "")
    assert file.read_bytes().decode("cp852") == "block\n  var żółć: real;\nbegin\nend\n"
