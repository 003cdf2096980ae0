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


def long_loglan82_program(lines: int) -> str:
    declarations, calls = loglan82_units(lines)
    return f"program long;\n  var total: integer;\n{declarations}begin\n{calls}  writeln(total:1)\nend\n"


def loglan82_units(lines: int) -> tuple[str, str]:
    """Classes, virtuals, loops and recursion, and the calls that run them. They need an integer `total`."""
    units = range(lines // 30)
    declarations = "".join(
        f"""  unit Cell{n}: class(key: integer; next: Cell{n});
    unit virtual worth: function: integer;
    begin result := key mod {n + 7} end worth;
  end Cell{n};
  unit Heavy{n}: Cell{n} class;
    unit virtual worth: function: integer;
    begin result := key * {n % 9 + 2} end worth;
  end Heavy{n};
  unit weigh{n}: function(a: integer; b: real): integer;
  begin
    if a > {n % 50} and b < 90.5 then result := a + entier(b) else result := a * 2 fi;
    if a > 60 then result := result + weigh{n}(a div 2, b) fi
  end weigh{n};
  unit step{n}: procedure(k: integer);
    var i, sum: integer, marks: arrayof integer, list: Cell{n};
  begin
    array marks dim (1:8);
    for i := 1 to 8 do marks(i) := (i * {n + 3} + total) mod 101 od;
    for i := 1 to 8 do sum := sum + weigh{n}(marks(i), k / 3) od;
    for i := 1 to 8 do
      if marks(i) mod 2 = 0 then list := new Cell{n}(marks(i), list)
      else list := new Heavy{n}(marks(i), list) fi
    od;
    while list =/= none do
      sum := sum + list.worth;
      list := list.next
    od;
    total := (total + sum) mod 1000003
  end step{n};
"""
        for n in units
    )
    return declarations, "".join(f"  call step{n}(total mod 300);\n" for n in units)


def edited(program: str, amount: int) -> str:
    """A long program with one line changed, in a procedure near its middle. It prints another total."""
    place = program.index("sum + weigh", len(program) // 2)
    return f"{program[:place]}{amount} + {program[place:]}"
