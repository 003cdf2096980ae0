"""Temporary files of each kind: written, read back, and then misused. Standard input is empty."""

from miniloglan.differential.loglan82.modules import attempt
from miniloglan.differential.loglan82.scope import Scope


def text(scope: Scope) -> str:
    f, i = scope.home().declare("file"), scope.declare("integer", "counter")
    x, r, c = scope.declare("integer"), scope.declare("real"), scope.declare("char")
    line = f"writeln({f}, [integer] mod 999[|:5], chr(32), [integer] mod 99 / 4[|:9:2], [char], [string])"
    misuse = f"[read({f}, [{x}|{r}])|write({f}, 1)|kill({f}); readln({f})|read([{x}|{r}])|readln; read({c})]"
    return (
        f"open({f}, text); call rewrite({f});\nfor {i} := 1 to [1..3] do {line} od;\ncall reset({f});\n"
        f"while not eof({f}) do laps := laps - 1; if laps < 0 then exit fi; read({f}, {x}, {r}, {c});\n"
        f"if eoln({f}) [|or eof |or eoln ]then write([tag]) fi; readln({f}); writeln({x}, {r}, ord({c})) od;"
        + attempt(scope, misuse)
    )


def binary(scope: Scope) -> str:
    type = scope.draft.pick(("integer", "real", "char"))
    f, i = scope.home().declare("file"), scope.declare("integer", "counter")
    one, row = scope.declare(type), scope.declare(f"arrayof {type}")
    shown = f"ord({one}), ord({row}(1))" if type == "char" else f"{one}, {row}(1)"
    misuse = f"[||call unlink({f}); |call rewrite({f}); ][get({f}, {one})|put({f}, {one})|call reset({f})]"
    return (
        f"open({f}, {type}); call rewrite({f}); array {row} dim (1:2);\n"
        f"for {i} := 1 to 3 do {one} := [{type}]; put({f}, {one}, {one}) od;\ncall reset({f});\n"
        f"for {i} := 1 to [2|3|3] do get({f}, {one}, {row}(1)); writeln({shown}) od;\n"
        f"if eof({f}) then write([tag]) fi;" + attempt(scope, misuse)
    )


def direct(scope: Scope) -> str:
    f, i = scope.home().declare("file"), scope.declare("integer", "counter")
    row, sizes = scope.declare("arrayof integer"), scope.declare("arrayof integer")
    n = scope.draft.pick((scope.declare("integer", "size"), f"{sizes}(1)"))
    return (
        f"open({f}, direct); call rewrite({f}); array {row} dim (1:4); array {sizes} dim (1:1);\n"
        f"for {i} := 1 to 4 do {row}({i}) := [integer] + {i} od;\n"
        f"{n} := [8|12|16]; putrec({f}, {row}, {n}); writeln({n}, position({f}));\n"
        f"[call seek({f}, [0|4|8], 0)|call seek({f}, [-4|-8], [1|2])|call reset({f})];\n"
        f"for {i} := 1 to 2 do {n} := [4|8]; getrec({f}, {row}, {n}); "
        f"writeln({n}, {row}(1), {row}(2), position({f})) od;"
        + attempt(scope, f"[kill({f})|kill({row})|call unlink({f})]; {n} := 4; putrec({f}, {row}, {n})")
    )
