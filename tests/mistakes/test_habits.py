"""A habit from another language gets one error that says what to write, and a fix where that is certain."""

import pytest
from syntax.front_end import errors_of

from miniloglan.fixing import applied

PROGRAMS = {
    "a.log": """program t;
  DECLARATION
  unit Car: class(seats: integer); var next: Car; end Car;
  unit p: procedure; begin writeln end p;
  var a: arrayof integer, i, n: integer, x: real, c: Car, s: string, ch: char, ok: boolean;
begin
  n := 1;
  STATEMENT
  writeln(n)
end t
""",
    "a.ml": """t: block
  DECLARATION
  p: proc; begin print(1) end p;
  var a: arrayof integer, i, n: integer, x: real, ok: boolean;
begin
  n := 1;
  STATEMENT
  print(n)
end t
""",
}
# What is written, and what the fix makes of it. `|` stands for a new line.
FIXED_STATEMENTS = [
    ("n = 2;", "n := 2;"),
    ("n++;", "n := n + 1;"),
    ("a(i) -= n + 1;", "a(i) := a(i) - (n + 1);"),
    ("ok := n == 1;", "ok := n = 1;"),
    ("ok := n != 1;", "ok := n =/= 1;"),
    ("ok := n => 1;", "ok := n >= 1;"),
    ("ok := !ok;", "ok := not ok;"),
    ("n := n%2;", "n := n mod 2;"),
    ("n := n // 2;", "n := n div 2;"),
    ("n := n – 2;", "n := n - 2;"),
    ("n := a[i + a(1)];", "n := a(i + a(1));"),
    ("x := 1,5;", "x := 1.5;"),
    ("n := 2; // don't \"round", "n := 2; (* don't \"round *)"),
    ("# a comment", "(* a comment *)"),
    ("/* a| long one */", "(* a| long one *)"),
    ("{ Pascal's comment }", "(* Pascal's comment *)"),
    ("comment this is old;", "(* this is old *)"),
    ("p;", "call p;"),
    ("p();", "call p;"),
    ("n := 2", "n := 2;"),
    ("if n := 1 then n := 2 fi;", "if n = 1 then n := 2 fi;"),
    ("if ok do n := 2 fi;", "if ok then n := 2 fi;"),
    ("if ok tehn n := 2 fi;", "if ok then n := 2 fi;"),
    ("if (ok) n := 2;", "if (ok) then n := 2 fi;"),
    ("if ok then n := 2;", "if ok then n := 2 fi;"),
    ("if ok then begin n := 2 end;", "if ok then n := 2 fi;"),
    ("if ok then|begin|  n := 2|end|else|begin|  n := 3|end;", "if ok then|  n := 2|else|  n := 3|fi;"),
    ("if (ok) {|  n := 2;|} else {|  n := 3;|}", "if (ok) then|  n := 2;|else|  n := 3;|fi;"),
    ("if ok:|  n := 2;|else:|  n := 3;", "if ok then|  n := 2;|else|  n := 3;|fi;"),
    (
        "if ok then|  n := 2|elif n < 0 then|  n := 3|fi;",
        "if ok then|  n := 2|else if n < 0 then|  n := 3|fi fi;",
    ),
    (
        "if ok then|  n := 2|else if n < 0 then|  n := 3|fi;",
        "if ok then|  n := 2|else if n < 0 then|  n := 3|fi fi;",
    ),
    ("if ok then|  n := 2|endif;", "if ok then|  n := 2|fi;"),
    ("if ok then|  n := 2|fi|fi;", "if ok then|  n := 2|fi|;"),
    ("if ok then|  n := 2;|  od|fi;", "if ok then|  n := 2;|fi;"),
    ("if ok then|  if n > 0 then|    n := 2|fi;", "if ok then|  if n > 0 then|    n := 2|  fi|fi;"),
    ("while ok|  n := 2|od;", "while ok do|  n := 2|od;"),
    ("while ok do|  n := 2|end;", "while ok do|  n := 2|od;"),
    ("while ok do|  n := 2|end while;", "while ok do|  n := 2|od;"),
    ("for i := 1 to 3 do|  n := 2; (* two *)", "for i := 1 to 3 do|  n := 2; (* two *)|od;"),
    ("for i := 1 to 3 do begin n := 2 end od;", "for i := 1 to 3 do n := 2 od;"),
    ("for i := 1 step 1 until 9 do od;", "for i := 1 to 9 do od;"),
    ("array a(1:10);", "array a dim (1:10);"),
    ("array a dim (1..10);", "array a dim (1:10);"),
]
FIXED = [
    *[(path, "STATEMENT", *pair) for path in PROGRAMS for pair in FIXED_STATEMENTS],
    *[
        ("a.log", "STATEMENT", *pair)
        for pair in [
            ("c.seats *= 2;", "c.seats := c.seats * 2;"),
            ("c :- c.next;", "c := c.next;"),
            ("c := c->next;", "c := c.next;"),
            ("c := nil;", "c := none;"),
            ("ok := c =/= none && c.seats > 1;", "ok := c =/= none andif c.seats > 1;"),
            ("writeln('a', ' b ');", "writeln('a', \" b \");"),
            ("writeln(“a”);", 'writeln("a");'),
            ('write "a";', 'write("a");'),
            (
                "case n of|  1: n := 2;|  else n := 3|end;",
                "case n|  when 1: n := 2;|  otherwise n := 3|esac;",
            ),
        ]
    ],
    *[
        ("a.log", "DECLARATION", *pair)
        for pair in [
            ("procedure q(k: integer); begin end;", "unit q: procedure(k: integer); begin end;"),
            ("Car class Bus; end;", "unit Bus: Car class; end;"),
            ("class Bus extends Car; end;", "unit Bus: Car class; end;"),
            ("unit q: procedure(var k: real); end;", "unit q: procedure(inout k: real); end;"),
            ("unit q: procedure(float k); end;", "unit q: procedure(k: real); end;"),
            ("unit g: function: real; begin g := 1 end;", "unit g: function: real; begin result := 1 end;"),
            ("unit g: function: real; begin return 1 end;", "unit g: function: real; begin result := 1 end;"),
            (
                "unit g: function: real; begin if ok then return 1 fi end;",
                "unit g: function: real; begin if ok then result := 1; return fi end;",
            ),
            ("unit q: procedure;|begin|  n := 1;", "unit q: procedure;|begin|  n := 1;|end;"),
            ("int k, j;", "var k, j: integer;"),
            ("ref(Car) mine;", "var mine: Car;"),
            ("var b: array of real;", "var b: arrayof real;"),
            ("var b: arrayof int;", "var b: arrayof integer;"),
            ("const k: integer = 3;", "const k = 3;"),
            ("const k = 3; j = 4;", "const k = 3; const j = 4;"),
        ]
    ],
    ("a.ml", "DECLARATION", "procedure q; begin end;", "q: proc; begin end;"),
    ("a.ml", "DECLARATION", "var k: float;", "var k: real;"),
    ("a.ml", "DECLARATION", "var k: real; j: real;", "var k: real; var j: real;"),
]
# What is written, and a part of the help.
ADVISED = [
    *[
        ("a.log", "STATEMENT", *pair)
        for pair in [
            ("x := x ** 2;", "`x * x`"),
            ("n := n // i;", "a comment is written"),
            ("ok := !n = 1;", "`not`"),
            ("n := ok ? 1 : 2;", "`if` statement"),
            ("for (i = 0; i < n; i++) {|  n := 2;|}", "`for i := 1 to 10"),
            ("for i in range(10):|  n := 2;", "`for i := 1 to 10"),
            ("for i := 1 to 9 step 2 do od;", "`for i := 1 step 2 to 9`"),
            ("repeat|  n := 2|until ok;", "then exit fi od"),
            ("do|  n := 2;|while ok;", "then exit fi od"),
            ("switch (n) {|  case 1: n := 2;|  default: n := 3;|}", "when 1"),
            ("a := new int[10];", "dim"),
            ("a := [1, 2];", "dim"),
            ("n := a.length;", "`upper(a)`"),
            ("n := len(a);", "`upper(a)`"),
            ("n := int(x);", "entier"),
            ("c := Car(4);", "`new Car`"),
            ('System.out.println("a");', "writeln"),
            ('writeln("a" + s);', "commas"),
            ("writeln('It''s');", "double quotes"),
            ('ch := "a";', "single quotes"),
            ("if n then fi;", "compare it"),
            ("continue;", "`repeat`"),
            ("int k = 0;", "before `begin`"),
        ]
    ],
    *[
        ("a.log", "DECLARATION", *pair)
        for pair in [
            ("def g(k):|  writeln(k);", "unit g: procedure"),
            ("void g(int k) {|  writeln(k);|}", "unit g: procedure"),
            ("unit q: procedure; begin return 1 end;", "a function sets"),
            ("unit q: procedure(k, j); end;", "(n: integer)"),
            ("unit q: function(k: real); end;", "function(…): integer"),
            ("unit q: procedure;|  writeln(1)|end;", "`begin`"),
            ("var k: integer := 3;", "after `begin`"),
            ("var b: array[1..10] of real;", "`arrayof`"),
            ("uses crt;", "#include"),
        ]
    ],
    ("a.ml", "STATEMENT", "writeln(1);", "`print(...)`"),
    ("a.ml", "STATEMENT", "repeat|  n := 2|until ok;", "`while … do … od`"),
]


def program(path, place, text):
    filled = PROGRAMS[path].replace(place, text.replace("|", "\n  "))
    return filled.replace("DECLARATION", "").replace("STATEMENT", "")


@pytest.mark.parametrize(("path", "place", "written", "meant"), FIXED)
def test_a_certain_cure_is_a_fix(path, place, written, meant):
    (error,) = errors_of(program(path, place, written), path)
    assert error.help
    assert applied(error.span.source, error.fix) == program(path, place, meant)
    assert errors_of(program(path, place, meant), path) == []


@pytest.mark.parametrize(("path", "place", "written", "help"), ADVISED)
def test_any_other_is_only_told(path, place, written, help):
    (error,) = errors_of(program(path, place, written), path)
    assert (help in error.help, error.fix) == (True, ()), error.render()


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('#include "string" begin', '#include "strings"'),
        ("var v: Vector; begin", '#include "collections"'),
        ("begin write(5000000000)", "--bits 64"),
        ('#include "collections" begin new Vector(integer)', "IntegerBox"),
        ('#include "collections" var v: Vector; begin call v.push(3)', "IntegerBox"),
        ('#include "collections" var m: Map; begin write(m.has("a"))', "unpack"),
        ("var t: arrayof char; begin write(t)", "write_text"),
        ("var t: arrayof char; begin t := t + t", "join"),
    ],
)
def test_the_way_into_the_library(text, advice):
    (error,) = errors_of(f"block {text} end", "a.log")
    assert advice in error.help
