"""`loglan fmt` on a folder and on standard input, and the rule that tells our files from others."""

import io
import os

import pytest
from syntax.front_end import PROGRAMS, ROOT, loglan, text_of
from syntax.openings import OTHERS, OURS

from miniloglan.base import limits
from miniloglan.base.dialect import LANGUAGES, dialect_of
from miniloglan.syntax.recognition import is_our_file, is_ours, language_of

FULL = "PROGRAM p;BEGIN WRITELN( 1 )END", "program p;\nbegin\n  writeln(1)\nend\n"
MINI = "M:BLOCK VAR step:REAL;BEGIN END", "M: block\n  var step: real;\nbegin\nend\n"
PART = "UNIT A:CLASS;END", "unit A: class; end\n"


@pytest.mark.parametrize(("text", "language"), OURS)
def test_our_openings(text, language):
    assert (is_ours(text), language_of(text)) == (True, LANGUAGES.get(language))


@pytest.mark.parametrize("text", OTHERS)
def test_other_openings(text):
    assert not is_ours(text)


def test_the_programs_at_hand_are_ours():
    for path in PROGRAMS:
        assert is_our_file(str(path)), path
        assert language_of(text_of(path)) is dialect_of(path.name), path
    assert all(is_our_file(str(path)) for path in (ROOT / "miniloglan/library").glob("s[ty]*.inc"))


def write(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())


def test_a_folder_has_our_files_laid_out_and_no_others(tmp_path, capsys):
    ours = {"a.log": FULL, "b/C.LOG": FULL, "b/d/e.ml": MINI, "f.log/g.inc": PART}
    others = {
        "build.log": "Program started at noon\n",
        "b/binary.log": bytes(range(256)),
        "b/camel.ml": "(* ours?  *)\nlet  x = 1\n",
        "b/pascal.inc": "CONST  a = 1;\nprocedure p; begin writeln end;",
        "notes.txt": FULL[0],
        ".git/a.log": FULL[0],
        "b/.a.log": FULL[0],
        "../outside/a.log": FULL[0],
    }
    top = tmp_path / ".top"
    write(top, {name: old for name, (old, _) in ours.items()} | others)
    (top / "link").symlink_to(tmp_path / "outside")
    (top / "link.log").symlink_to(tmp_path / "outside/a.log")
    os.mkfifo(top / "pipe.log")
    with (top / "huge.log").open("wb") as huge:
        huge.write(b"12:00 started\n")
        huge.truncate(1 << 32)
    before = {name: (top / name).read_bytes() for name in others}
    assert loglan(capsys, "fmt", "--check", top) == (1, "".join(f"{top / name}\n" for name in ours), "")
    assert loglan(capsys, "fmt", top) == (0, "", "")
    assert {name: text_of(top / name) for name in ours} == {name: new for name, (_, new) in ours.items()}
    assert {name: (top / name).read_bytes() for name in others} == before


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp852"])
def test_a_folder_has_files_as_people_save_them(tmp_path, capsys, encoding):
    write(tmp_path, {"a.log": f"(* żółć *)\r\n{FULL[0]}".encode(encoding)})
    assert loglan(capsys, "fmt", tmp_path) == (0, "", "")
    assert (tmp_path / "a.log").read_text(encoding) == f"(* żółć *)\n{FULL[1]}"


def test_a_wrong_program_in_a_folder_is_reported(tmp_path, capsys):
    write(tmp_path, {"a.log": "program p; begin if end", "b.log": FULL[0]})
    status, _, error = loglan(capsys, "fmt", tmp_path)
    assert (status, "a.log:1:" in error, text_of(tmp_path / "b.log")) == (2, True, FULL[1])


@pytest.fixture
def piped(monkeypatch, capsysbinary):
    def fmt(data, *options):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        return loglan(capsysbinary, "fmt", "-", *options)

    return fmt


@pytest.mark.parametrize(
    ("old", "new"),
    [
        FULL,
        MINI,
        PART,
        ("VAR step:REAL;", "var step: real;\n"),
        ("VAR error:CHAR;", "var error: char;\n"),
    ],
)
def test_standard_input_tells_its_language(piped, old, new):
    assert piped(old.encode()) == (0, new.encode(), b"")
    assert piped(old.encode(), "--check") == (1, b"-\n", b"")
    assert piped(new.encode(), "--check") == (0, b"", b"")


def test_standard_input_keeps_its_encoding_and_line_ends(piped):
    saved = [f"(* ż *)\n{text}".replace("\n", "\r\n").encode("utf-16") for text in FULL]
    assert piped(saved[0]) == (0, saved[1], b"")


def test_the_language_can_be_named(piped, capsysbinary):
    text = b"block begin x := NONE end\n"
    assert piped(text, "--language", "mini") == (0, text, b"")
    assert piped(text, "--language", "loglan82") == (0, text.lower(), b"")
    assert b"standard input is Loglan'82" in piped(FULL[0].encode(), "--language", "mini")[2]
    assert b"--language is for standard input" in loglan(capsysbinary, "fmt", "--language", "mini", "a")[2]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        pytest.param(b"program p;\nbegin if end", b"<stdin>.log:2:", id="loglan82"),
        pytest.param(b"M: block\nbegin if end", b"<stdin>.ml:2:", id="mini"),
        pytest.param(b"", b"no program", id="empty"),
        pytest.param(b" " * (limits.SOURCE_BYTES + 1), b"larger than the limit", id="large"),
    ],
)
def test_wrong_input_gives_no_output(piped, data, words):
    status, output, error = piped(data)
    assert (status, output) == (2, b"")
    assert words in error
