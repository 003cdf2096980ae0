"""Programs that are made to measure."""


def reading_through_a_prefix(distance: int) -> str:
    """A prefix reads a variable from around it, for a procedure that is `distance` levels further in.

    The variable belongs to a recursive procedure, so no compiler can know its address or its value.
    """
    opening = "".join(f"level{n}: proc; var mark{n}: integer;\n" for n in range(distance))
    closing = "".join(
        f"begin call {f'level{n + 1}' if n + 1 < distance else 'work'} end;\n"
        for n in reversed(range(distance))
    )
    return f"""M: block
var rounds, total: integer;
outer: proc(depth: integer);
  var x: integer;
  Reader: class var i: integer;
  begin
    for i := 1 to 10 do total := (total + x) mod 1000003 od;
    inner
  end Reader;
  {opening}
  step: Reader proc; begin x := x + 1 end step;
  work: proc; var k: integer; begin for k := 1 to rounds do call step od end work;
  {closing}
begin
  x := depth;
  if depth > 0 then call outer(depth - 1) else call {"level0" if distance else "work"} fi
end outer;
begin read(rounds); call outer(rounds mod 7); print(total) end M
"""


def long_program(lines: int) -> str:
    """Classes, prefixed procedures and functions with loops and arrays, all of which run."""
    units = range(lines // 20)
    declarations = "".join(
        f"""  Frame{n}: class
    var depth, sum: integer, marks: arrayof integer;
  begin
    array marks dim (1:8);
    for depth := 1 to 8 do marks(depth) := (depth * {n + 3} + total) mod 101 od;
    inner;
    total := (total + sum) mod 1000003
  end Frame{n};
  weigh{n}: function(a: integer; b: real): integer;
  begin
    if a > {n % 50} and b < 90.5 then result := a + entier(b) else result := a * 2 fi;
    if a > 60 then result := result + weigh{n}(a div 2, b) fi
  end weigh{n};
  step{n}: Frame{n} proc(k: integer);
    var i: integer;
  begin
    for i := 1 to 8 do sum := sum + weigh{n}(marks(i), k / 3) od;
    while sum > 5000 do sum := sum - 997 od
  end step{n};
"""
        for n in units
    )
    calls = "".join(f"  call step{n}(total mod 300);\n" for n in units)
    return f"M: block\n  var total: integer;\n{declarations}begin\n{calls}  print(total)\nend M\n"
