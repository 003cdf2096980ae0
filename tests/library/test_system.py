"""The arguments and the end of a program, and the sample that takes a file's name."""

import subprocess
from collections import Counter

import pytest
from library_runs import including
from running import ALL_ENGINES, ROOT, full, loglan, need_compiler, run

import miniloglan

ECHO = """program echo;
  #include "system"
  var i: integer, f: file;
begin
  for i := 1 to argument_count do write("["); call write_text(argument(i)); write("]") od;
  open(f, text, unpack("left")); call rewrite(f); write(f, "kept");
  if argument_count > 0 then call quit(argument_count, argument(1)) fi
end"""
WORDS = ["żółw", "", "a b", "--", "--stack", "\udcff"]
ECHOED = b"[\xc5\xbc\xc3\xb3\xc5\x82w][][a b][--][--stack][\xff]"


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_arguments_and_the_status(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "echo.log").write_text(ECHO)
    assert run(miniloglan.load("echo.log"), engine, arguments=WORDS) == miniloglan.Outcome(
        ECHOED, 6, "żółw\n"
    )
    assert (tmp_path / "left").read_text() == "kept"
    for _ in range(1 + (engine == "native")):  # the second run is remembered
        done = loglan("run", "echo.log", "--engine", engine, "--", *WORDS, cwd=tmp_path)
        assert (done.stdout, done.returncode, done.stderr.decode()) == (ECHOED, 6, "żółw\n")


def test_the_file_may_stand_after_two_hyphens(tmp_path):
    (tmp_path / "-e.log").write_text(ECHO)
    done = loglan("run", "--engine", "machine", "--", "-e.log", "--", "", "x", cwd=tmp_path)
    assert (done.stdout, done.returncode, done.stderr) == (b"[][x]", 2, b"")


def test_an_argument_without_the_hyphens_is_told_its_place():
    for word, is_told in ("data.txt", True), ("--engin", False):
        done = loglan("run", "echo.log", word)
        assert done.returncode == 2 and f"unrecognized arguments: {word}" in done.stderr.decode()
        assert (b"go after `--`" in done.stderr) == is_told


def test_an_executable_takes_what_is_no_option_of_its_own(tmp_path):
    need_compiler()
    miniloglan.build(miniloglan.loads(ECHO, "echo.log"), tmp_path / "echo")
    for words, output in {"": "", "--heap 9M -n --heap": "[-n][--heap]", "-- --heap": "[--heap]"}.items():
        assert (
            subprocess.run(["./echo", *words.split()], cwd=tmp_path, capture_output=True).stdout.decode()
            == output
        )


@pytest.mark.parametrize("arguments", ["word", ["a\0b"], [1]])
def test_arguments_are_a_list_of_strings(arguments):
    with pytest.raises(miniloglan.UsageError, match="a list of strings"):
        miniloglan.run(full(""), arguments=arguments)


def test_a_handler_can_take_what_the_library_rejects():
    declarations = 'handlers when conerror: writeln("none given"); terminate end handlers;'
    assert (
        run(including("system", "call write_text(argument(1))", declarations), "machine").text
        == "none given\n"
    )


def test_a_chosen_status_is_no_crash():
    comparison = miniloglan.compare(including("system", 'write(1); call quit(3, unpack("enough"))'))
    assert comparison.agreed and "then quits with status 3" in comparison.text


def test_word_frequency(tmp_path):
    text = (ROOT / "README.md").read_bytes()[:200] + "żółw\r\nżółw\tżółw".encode()
    (tmp_path / "text").write_bytes(text)
    ranked = sorted(Counter(text.split()).items(), key=lambda entry: (-entry[1], entry[0]))
    program = miniloglan.load(ROOT / "samples/word_frequency.log")
    for engine in ALL_ENGINES:
        outcome = run(program, engine, arguments=[str(tmp_path / "text"), "12"])
        assert outcome.output == b"".join(b"%8d %s\n" % (count, word) for word, count in ranked[:12])
    assert run(program, "machine", arguments=["absent"]) == miniloglan.Outcome(b"", 1, "cannot read absent\n")
    assert run(program, "machine").status == 2
