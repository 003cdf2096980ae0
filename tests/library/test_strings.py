"""The texts of "strings" against Python's `bytes`: its `str` with only ASCII's letters and blanks."""

import math
import random
import re
from array import array

import pytest
from library_runs import assert_rejected, branches, including, lines_of
from running import run

DECLARATIONS = """var a, b, c: arrayof char, m, n, operation: integer, x: real, gathered: Buffer, f: file;
  unit show: procedure(t: arrayof char); begin write("["); call write_text(t); write("]") end show;
  unit show_all: procedure(texts: arrayof arrayof char); var i: integer;
  begin if texts =/= none then for i := 1 to upper(texts) do call show(texts(i)) od fi end show_all;
  unit moved: function(t: arrayof char; start: integer): arrayof char; var i: integer;
  begin
    if t = none then return fi;
    array result dim (start:start + length(t) - 1);
    for i := 1 to length(t) do result(start + i - 1) := t(i) od
  end moved;"""


def show(*texts):
    return b"".join(b"[%s]" % text for text in texts)


def plain(value):
    return str(value).lower().encode()


OPERATIONS = {
    "write(length(a):0)": lambda a, b, c, m, n: plain(len(a)),
    "call show(join(a, b))": lambda a, b, c, m, n: show(a + b),
    "call show(part(a, m, n))": lambda a, b, c, m, n: show(a[max(m - 1, 0) : max(n, 0)]),
    "write(compare(a, b):0, precedes(a, b))": lambda a, b, c, m, n: plain((a > b) - (a < b)) + plain(a < b),
    "write(equal(b, c), text_hash(b) = text_hash(c))": lambda a, b, c, m, n: plain(b == c) * 2,
    "write(starts_with(a, b))": lambda a, b, c, m, n: plain(a.startswith(b)),
    "write(ends_with(a, b))": lambda a, b, c, m, n: plain(a.endswith(b)),
    "write(find(a, b, m):0)": lambda a, b, c, m, n: plain(a.find(b, max(m - 1, 0)) + 1),
    "call show(upper_case(a)); call show(lower_case(a))": lambda a, b, c, m, n: show(a.upper(), a.lower()),
    "call show(trim(a))": lambda a, b, c, m, n: show(a.strip()),
    "call show_all(split_words(a))": lambda a, b, c, m, n: show(*a.split()),
    "call show_all(split_characters(a))": lambda a, b, c, m, n: show(*map(str.encode, a.decode())),
    "if b =/= none then call show_all(split(a, b)) fi": lambda a, b, c, m, n: b and show(*a.split(b)),
    "if b =/= none then call show(replace(a, b, c)) fi": lambda a, b, c, m, n: b and show(a.replace(b, c)),
    "call show(join_all(split_words(a), b))": lambda a, b, c, m, n: show(b.join(a.split())),
    """call gathered.clear; call gathered.add(a); call gathered.add_char('-'); call gathered.add_string("ż");
    call gathered.add(a); call show(gathered.contents)""": lambda a, b, c, m, n: show(a + "-ż".encode() + a),
    """open(f, text); call rewrite(f); call write_text_to(f, b); writeln(f);
    call write_text_to(f, a); call reset(f);
    call show(read_line_from(f)); do c := read_word_from(f); if c = none then exit fi; call show(c) od;
    kill(f)""": lambda a, b, c, m, n: show(b, *a.split()),
    "if is_integer(a) then call show(integer_text(to_integer(a))) fi": None,
    "if is_real(a) then x := to_real(a); write(x:0:m); call show(real_text(x, m)) fi": None,
}
INTEGERS, REALS = len(OPERATIONS) - 2, len(OPERATIONS) - 1
DRIVER = f"""gathered := new Buffer;
  while not eof do
    operation := to_integer(read_word); readln(m, n);
    a := moved(read_line, m); b := moved(read_line, n); c := read_line;
    case operation {branches(OPERATIONS)} esac;
    writeln
  od"""


def text_cases(chance, count):
    def text(longest):
        letters = chance.choice(["ab", "ab", "a B\t", "żŻé😀 zZ@[`{"])
        return "".join(chance.choices(letters, k=chance.randint(0, longest))).encode()

    for number in range(count):
        case = text(20), text(3), text(2), chance.randint(-1, 12), chance.randint(-1, 22)
        yield number % INTEGERS, case, list(OPERATIONS.values())[number % INTEGERS](*case)
    for size in 39, 40, 41, 300:
        case = bytes(chance.choices(b"abc", k=size)) + b" x", b"", b"", 1, 1
        yield INTEGERS - 1, case, show(b"", *case[0].split())


def integer_case(text):
    fits = re.fullmatch(rb"\s*[+-]?[0-9]+\s*", text) and -(2**31) <= int(text) < 2**31
    return INTEGERS, (text, b"", b"", 0, 0), show(plain(int(text))) if fits else b""


def real_case(text, decimals):
    try:
        [number] = array("f", [float(text)])
    except ValueError:
        number = math.nan
    written = b"%.*f[%.*f]" % (decimals, number, decimals, number + 0.0)  # a text has no -0.0
    return REALS, (text, b"", b"", decimals, 0), written * math.isfinite(number)


def number_cases(chance, count):
    words = "0|-0|+7| 12 |007|2147483647|2147483648|-2147483648|-2147483649|99999999999||-|+-1|1 2|1.0|x"
    yield from map(integer_case, words.encode().split(b"|"))
    words = (
        "0|.5|5.|2.5|-1.5e0|9.9999|16777217|16777219|1E+2|1e39|1e999999999999|1e-999||.|e1|1e|1.2.3|1,5|nan"
    )
    yield from (real_case(word, 0) for word in words.encode().split(b"|"))
    for _ in range(count):
        yield integer_case(plain(chance.randint(-(2**32), 2**32) >> chance.randrange(32)))
        digits = f"{chance.uniform(-10, 10):.{chance.randrange(12)}f}"
        yield real_case(f"{digits}e{chance.randint(-44, 38)}".encode(), 60)
        yield real_case(digits.encode(), chance.randrange(5))


@pytest.mark.parametrize(("way", "size"), [("reference", 0), ("machine", 4), ("native", 300)])
def test_texts_are_as_in_python(way, size):
    chance = random.Random(size)
    cases = [*text_cases(chance, INTEGERS * (2 + 3 * size)), *number_cases(chance, size)]
    if way == "reference":  # it takes seconds over the least reals
        cases = cases[:INTEGERS] + cases[2 * INTEGERS : -12 : 5]
    data = b"".join(b" %d %d %d\n%s\n%s\n%s\n" % (number, *case[3:], *case[:3]) for number, case, _ in cases)
    outcome = run(including("strings", DRIVER, DECLARATIONS), way, data)
    assert outcome.status == 0, outcome.error
    for (number, case, wanted), line in zip(cases, outcome.output.splitlines(), strict=True):
        assert line == wanted, (list(OPERATIONS)[number], case)


def test_a_search_never_goes_back():
    """To try the pattern at each place would take 250,000 steps."""
    statements = """array a dim (1:1000); b := join(part(a, 1, 500), unpack("x")); writeln(find(a, b, 1):0)"""
    assert lines_of(including("strings", statements, DECLARATIONS), "machine", max_steps=90_000) == ["0"]


def test_what_texts_and_collections_cannot_do(tmp_path):
    cases = {
        'write(char_at(unpack("a"), 2))': "no such position",
        "write(to_integer(none))": "not an integer that fits",
        'write(to_real(unpack("1e50")))': "not a real that fits",
        "write(length(real_text(1, -1)))": "0 decimals or more",
        "write(split(none, none) = none)": "a separator that is not empty",
        "write(length(replace(none, none, none)))": "cannot replace the empty text",
        "write(argument(1) = none)": "no argument of this number",
        "call quit(256, none)": "from 0 to 255",
        "write(v.at(2) = none)": "no such position",
        "call v.insert(3, none)": "no such position",
        "call v.remove(0)": "no such position",
        "write(new Queue(RealBox).pop = none)": "the collection is empty",
        "call v.clear; write(v.pop = none)": "the collection is empty",
        "pref each_entry(IntegerBox, Map, m) block begin call m.set(new IntegerBox(2), m) end": "a walk",
    }
    setting = """v := new Vector(RealBox); call v.push(none);
        m := integer_map(Map); call m.set(new IntegerBox(1), m)"""
    assert_rejected(tmp_path, "system collections", cases, "var v: Vector, m: Map;", setting)
