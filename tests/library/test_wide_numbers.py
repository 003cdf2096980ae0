"""Loglan'82 with integers and reals of 64 bits."""

import struct
import subprocess

import pytest
from library_runs import including, lines_of
from running import ALL_ENGINES, full, loglan, run

import miniloglan

MOST, LEAST = 2**63 - 1, -(2**63)
# With `most` and `big` read as 9223372036854775807 and 5000000000, `x` as 0.1, and `one` as 1.
ITEMS = {
    "intsize:0, realsize:0": "88",
    "most + one:0": LEAST,
    "big * big:0": (5 * 10**9) ** 2 - 2**64,
    "100000 * 100000:0": 10**10,
    "-most - 1:0": LEAST,
    "(-most - 1) div (-one):0": LEAST,
    "abs(-big) mod 7:0": 5 * 10**9 % 7,
    "ishft(one, 40):0": 2**40,
    "ishft(-one, -1):0": MOST,
    "ishft(one, 64):0": 0,
    "xor(big, most):0": MOST ^ 5 * 10**9,
    "imax(big, 1):0": 5 * 10**9,
    "x:0:20": f"{0.1:.20f}",
    "0.1 + third:0:17": f"{0.1 + 1 / 3:.17f}",
    "sqrt(2 * one):0:15": f"{2**0.5:.15f}",
    "1e300 * x / 1e298:0:1": "10.0",
    "entier(-big - x):0": -(5 * 10**9) - 1,
    "round(big + 0.5):0": 5 * 10**9 + 1,
    "entier(1e19 * one):0": LEAST,
    "time:0": 2**32 + 5,
    "ord(name(2)):0": ord("b"),
}
STATEMENTS = f"""read(most, big, x, one); name := unpack("abc");
  {"".join(f"writeln({item});" for item in ITEMS)}
  i := 1e12 * one; array a dim (i:i + 1); for i := lower(a) to upper(a) do a(i) := i od; writeln(a(i - 1):0);
  case big when 705032704: writeln("cut") when 5000000000: writeln("whole") esac;
  open(f, integer, name); call rewrite(f); put(f, -big); call reset(f); get(f, i); writeln(i:0);
  open(f, real); call rewrite(f); put(f, x); call reset(f); get(f, y); writeln(x = y);
  open(f, direct, unpack("record")); call rewrite(f); i := 99; putrec(f, a, i); call seek(f, 8, 0);
  getrec(f, a, 8); writeln(i:0, a(lower(a)):14, position(f):3);
  writeln(random:0:12)"""
DECLARATIONS = """const third = 1 / 3;
  var most, big, one, i: integer, x, y: real, name: arrayof char, a: arrayof integer, f: file;"""


def test_numbers_have_64_bits_on_every_engine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program, drawn = full(STATEMENTS, DECLARATIONS, bits=64), set()
    for way in [*ALL_ENGINES, "plain"]:
        *lines, last = lines_of(program, way, f"{MOST} 5000000000 0.1 1", clock=2**32 + 5)
        rest = [10**12 + 1, "whole", -5 * 10**9, "true", "16 1000000000001 16"]
        assert lines == list(map(str, [*ITEMS.values(), *rest])), way
        assert (tmp_path / "abc").read_bytes() == struct.pack("<q", -5 * 10**9)
        assert (tmp_path / "record").read_bytes() == struct.pack("<2q", 10**12, 10**12 + 1)
        drawn.add(last)
    assert len(drawn) == 1


LIBRARY = """
  for i := 1 to 3 do write(random_bits(seed):12, randint(1, 1000, seed), uniform(0, 1, seed):6:3) od; writeln;
  m := integer_map(IntegerBox);
  for i := 0 to 20 do call m.set(new IntegerBox(ishft(1, i)), new IntegerBox(i)) od;
  writeln(m.at(new IntegerBox(4096)) qua IntegerBox.value:0);
  if intsize = 8 then
    call write_text(integer_text(to_integer(unpack("-9223372036854775808")))); writeln;
    call write_text(real_text(to_real(unpack("0.1")), 25));
    writeln(is_integer(unpack("9223372036854775808")));
    writeln(randint(0, ishft(1, 62), seed) > ishft(1, 40))
  fi"""


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_the_library_has_them_too_and_keeps_its_streams(engine):
    wide, narrow = (
        including("collections drawing", LIBRARY, "var i, seed: integer, m: Map;", bits) for bits in (64, 32)
    )
    assert lines_of(wide, engine) == [*lines_of(narrow, "machine"), str(LEAST), f"{0.1:.25f}false", "true"]


@pytest.mark.parametrize("seed", range(1, 6))
def test_the_engines_agree_on_generated_programs(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program = miniloglan.loads(miniloglan.generate(seed, "loglan82"), "a.log", bits=64)
    assert run(program, "machine").output == run(program, "reference").output


def test_the_option(tmp_path):
    """The same file, which is long enough for the cache, at each width in turn."""
    units = "".join(f"unit f{n}: function: real; begin result := 0.1 end;" for n in range(100))
    (tmp_path / "a.log").write_text(f"block {units} begin write(f7:0:10) end")
    for bits, output in ("32", b"0.1000000015"), ("64", b"0.1000000000"):
        assert loglan("run", "a.log", "--engine", "machine", "--bits", bits, cwd=tmp_path).stdout == output
    assert loglan("build", "a.log", "--bits", "64", cwd=tmp_path).returncode == 0
    assert subprocess.run([tmp_path / "a"], capture_output=True).stdout == b"0.1000000000"
    with pytest.raises(miniloglan.UsageError, match="Mini-LOGLAN cannot have 32 bits"):
        miniloglan.loads("block begin end", bits=32)
