"""Data reads the same however it was saved, and a number that cannot be read is quoted."""

import io
from random import Random

import pytest
from running import ALL_ENGINES, ENGINES, full, mini, run

from miniloglan.base.data import plain_text

TEXT = "15 25\nab\nżółw 🐢\n\n-2.5\n"
FORMS = {
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "marked": TEXT.encode("utf-8-sig"),
    **{
        f"{encoding}{' marked' * len(mark)}": (mark + TEXT.replace("\n", "\r\n")).encode(encoding)
        for encoding in ("utf-16-le", "utf-16-be")
        for mark in ("\ufeff", "")
    },
    **{encoding: f"\ufeff{TEXT}".encode(encoding) for encoding in ("utf-32-le", "utf-32-be")},
}
VARIABLES = "var i, j: integer, x, y: real, c: char, f: file;"
LINES = """readln({f}i, j); writeln(i, j);
  for j := 1 to 3 do i := 0; while not eoln{of} do read({f}c); write(c); i := i + 1 od;
    readln{of}; writeln(i) od;
  readln({f}x); writeln(x, eof{of})"""
READ = "    15    25\nab     2\nżółw 🐢    12\n     0\n     -2.5000true\n"
OPEN = 'open(f, {}, unpack("data")); call reset(f);'


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_every_form_reads_alike(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    from_input = full(LINES.format(f="", of=""), VARIABLES)
    from_file = full(OPEN.format("text") + LINES.format(f="f, ", of="(f)"), VARIABLES)
    for name, data in FORMS.items():
        (tmp_path / "data").write_bytes(data)
        assert (run(from_input, engine, data).text, run(from_file, engine).text) == (READ, READ), name


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_mini_loglan_reads_every_form(engine):
    program = mini("read(i, j); print(i, j)", "var i, j: integer;")
    assert {run(program, engine, data).text for data in FORMS.values()} == {"15 25\n"}


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_other_files_stay_bytes(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program = full(OPEN.format("char") + "while not eof(f) do get(f, c); write(c) od", VARIABLES)
    for data in FORMS.values():
        (tmp_path / "data").write_bytes(data)
        assert run(program, engine).output == data


@pytest.mark.parametrize("engine", ENGINES)
def test_long_data_across_every_buffer(engine):
    random = Random(1)
    text = "ab" + "".join(random.choices(["x", "ż", "🐢", "\n"], k=60_000))
    echo = full("while not eof do read(c); write(c) od", VARIABLES)
    for encoding in "utf-8", "utf-16-be":
        assert run(echo, engine, text.replace("\n", "\r\n").encode(encoding)).text == text
    assert run(echo, engine, b"\xff\xfea\0\0\xd8b\0c").text == "a\ufffdb\ufffd"
    assert run(echo, engine, b"\xbf\xf3\xb3w\0").output == b"\xbf\xf3\xb3w\0"


def test_bytes_that_come_one_at_a_time():
    class Slow(io.BytesIO):
        def read1(self, _=-1):
            return self.read(1)

    for name, data in FORMS.items():
        if name != "utf-16-le":  # its first byte is a whole character of UTF-8, and no more may be waited for
            assert plain_text(Slow(data)).read() == TEXT.encode(), name


COMMA = "; a decimal comma may be the cause, where a point is needed"


@pytest.mark.parametrize("engine", ALL_ENGINES)
@pytest.mark.parametrize(
    ("data", "ending"),
    [
        ("1,5", ": `1,5` in line 1 of standard input" + COMMA),
        ("\r\n\r\n2.5\r\n -abc d", ": `-abc` in line 4 of standard input"),
        ("\n" * 100_000 + "1 \x1b[2J\0", ": `?[2J?` in line 100001 of standard input"),
        ("1 " + "z" * 100, f": `{'z' * 40}` in line 1 of standard input"),
        ("1 2\nthree\n\n", "; it skipped `three` in line 2 of standard input"),
        ("1 2\n\n", "a number was to be read"),
    ],
    ids=["comma", "word", "control", "long", "skipped", "end"],
)
def test_a_bad_number_is_quoted(engine, data, ending):
    assert run(full("read(x, y, i)", VARIABLES), engine, data).error.partition("\n")[0].endswith(ending)


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_a_file_is_named_and_a_handler_reads_on(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data").write_text("\n1,5 ;")
    handler = "handlers when syserror: read(f, c); write(c); wind end handlers;"
    reads = OPEN.format("text") + "read(f, x); read(f, y); read(f, y); write(x:4:1, y:4:1)"
    assert run(full(reads, VARIABLES + handler), engine).text == ", 1.0 5.0"
    assert f"`1,5` in line 2 of `data`{COMMA}\n" in run(full(reads, VARIABLES), engine).error


@pytest.mark.parametrize("engine", ALL_ENGINES)
@pytest.mark.parametrize(
    ("data", "ending"),
    [
        ("7\n1,5\n", ": `1,5` in line 2 of standard input" + COMMA),
        ("\n\n2.5\n", ": `2.5` in line 3 of standard input"),
        ("9" * 50, f": `{'9' * 40}` in line 1 of standard input"),
    ],
)
def test_mini_loglan_quotes_a_bad_number(engine, data, ending):
    outcome = run(mini("read(i, x)", "var i: integer, x: real;"), engine, data)
    assert outcome.error.partition("\n")[0].endswith(ending)
