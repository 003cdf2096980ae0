"""Prompts, bytes, the shell and the limits of memory, as a Loglan'82 program meets them."""

import os
import select
import subprocess

import pytest
from running import ALL_ENGINES, LOGLAN, ROOT, full, need_compiler, run

import miniloglan

# Only a run that hangs waits this long.
PATIENCE = 120
ASKING = {
    "ask.log": (
        """program ask; var i: integer, c: char;
        begin
          write("number? "); readln(i); write(2 * i:1, " more? ");
          if not eof then read(c); write(c) fi
        end""",
        [(b"number? ", b"21\n"), (b"42 more? ", b"y")],
        b"y",
    ),
    "ask.ml": (
        'block var i: integer; begin print("number?"); read(i); print(2 * i); read(i); print(i) end',
        [(b"number?\n", b"21\n"), (b"42\n", b"5\n")],
        b"5\n",
    ),
}


@pytest.mark.parametrize("engine", ALL_ENGINES)
@pytest.mark.parametrize("name", ASKING)
def test_a_prompt_appears_before_input_is_read(name, engine, tmp_path):
    if engine == "native":
        need_compiler()
    text, exchanges, rest = ASKING[name]
    (tmp_path / name).write_text(text)
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONUNBUFFERED"}
    with subprocess.Popen(
        [*LOGLAN, "run", name, "--engine", engine],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        bufsize=0,
        cwd=tmp_path,
        env=environment | {"PYTHONPATH": str(ROOT)},
    ) as process:
        for prompt, answer in exchanges:
            seen = b""
            while len(seen) < len(prompt):
                assert select.select([process.stdout], [], [], PATIENCE)[0], f"only {seen} of {prompt} came"
                byte = process.stdout.read(1)
                assert byte
                seen += byte
            assert seen == prompt
            process.stdin.write(answer)
        assert process.communicate()[0] == rest
    assert process.returncode == 0


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_bytes_that_are_not_utf8_come_out_as_they_went_in(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bytes.log").write_bytes(b"""program bytes; (* \xa4\xff *)
        var text_file: file, letters: arrayof char, c: char;
        begin
          letters := unpack("\xbe\xa2\x88w");
          write("\xbe\xa2\x88w", '\xff', "\xc5\xbc":1, "??/%s\\");
          write(upper(letters):2, ord(letters(1)):4, chr(0), chr(456));
          open(text_file, text, unpack("copy")); call rewrite(text_file); write(text_file, "\x80");
          while not eof do read(c); write(text_file, c) od
        end""")
    outcome = run(miniloglan.load("bytes.log"), engine, bytes(range(256)))
    assert outcome == miniloglan.Outcome(b"\xbe\xa2\x88w\xff\xc5??/%s\\ 4 190\x00\xc8")
    assert (tmp_path / "copy").read_bytes() == b"\x80" + bytes(range(256)).replace(b"\r", b"\n")


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_exec_runs_in_its_turn_where_it_is_allowed(engine):
    program = full(
        'write("a"); status := exec(unpack("echo b; exit 3")); write(status:1)', "var status: integer;"
    )
    assert run(program, engine, allow_exec=True) == miniloglan.Outcome(b"ab\n3")


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_memerror_can_be_handled_again_and_again(engine):
    declarations = """
        var i: integer;
        unit Node: class(next: Node); end Node;
        unit recurs: procedure; begin call recurs; write("no") end recurs;
        unit exhausts: procedure(stack: boolean);
          var list: Node, size: integer;
        handlers when memerror: write("full "); terminate end handlers;
        begin
          if stack then call recurs fi;
          for size := 1 to 100000 do list := new Node(list) od;
          write(list.next = none)
        end exhausts;"""
    program = full("for i := 1 to 4 do call exhausts(i mod 2 = 0) od", declarations)
    assert run(program, engine, stack=200_000, heap=400_000) == miniloglan.Outcome(b"full " * 4)


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_garbage_does_not_count_against_the_heap(engine):
    declarations = """
        var i: integer, o: Ring, a: arrayof integer;
        unit Ring: class; var me: Ring; begin me := this Ring; me := me.me end Ring;
        unit Paused: coroutine; unit pause: procedure; begin detach end; begin return; call pause end;"""
    statements = "for i := 1 to 5000 do o := new Ring; array a dim (1:20); attach(new Paused) od; write(i)"
    assert run(full(statements, declarations), engine, heap=150_000) == miniloglan.Outcome(b"  5001")


def test_quasi_static_scope_gives_what_the_original_prints():
    program = miniloglan.load(ROOT / "tests/programs/classes/three_scopings.log")
    assert run(program, "machine", scope="quasi-static").text.split() == ["2.0000"] * 3


@pytest.mark.parametrize("name", ["prefixes", "objects", "virtuals"])
def test_quasi_static_scope_agrees_where_no_prefix_is_met_twice(name):
    program = miniloglan.load(ROOT / f"tests/programs/classes/{name}.log")
    assert run(program, "machine", scope="quasi-static") == run(program, "machine")
