import re

import pytest
from rewriting_helpers import (
    CASES,
    canonical,
    expected,
    generated,
    interpreted,
    message,
    report_program,
    shown,
)

import miniloglan
from miniloglan.syntax import tree

APPENDIX_F = {
    "pi1": """
M: block var x: real;
  A: proc(Af: proc(output real)); var x: real; begin x := 3; call Af(x) end A;
begin
  1: block
    g1: proc(output x: real); var y: real;
      B: proc(Bf: proc); begin x := y; print(x); call Bf end B;
    begin
      y := 2;
      2: block g2: proc; begin end g2; begin call B(g2) end 2;
      3: block
        g3: proc(output x: real); var y: real;
          C: proc(Cf: proc);
            Cg: proc; begin y := x; print(y); call Cf end Cg;
          begin call B(Cg) end C;
        begin
          y := 4;
          4: block g4: proc; begin end g4; begin call C(g4) end 4
        end g3;
      begin call A(g3) end 3
    end g1;
  begin call A(g1) end 1
end M""",
    "pi3": """
M: block var y: real;
  A: proc(Af: proc(output real; proc)); var x: real;
    B: proc(Bf: proc); begin x := y; call Bf end B;
  begin
    1: block g1: proc; begin end g1; begin call B(g1) end 1;
    call Af(x, B);
    N: block
      Ng: proc(output x: real; B: proc(proc)); var y: real;
        C: proc(Cf: proc);
          Cg: proc; begin y := x; call Cf end Cg;
        begin call B(Cg) end C;
      begin
        2: block g2: proc; begin end g2; begin call C(g2) end 2
      end Ng;
    begin call A(Ng) end N
  end A;
begin
  3: block g3: proc(output x: real; B: proc(proc)); begin end g3; begin call A(g3) end 3
end M""",
}


def transformed(program: miniloglan.Program) -> miniloglan.Program:
    text = miniloglan.transform(program)
    assert not re.search(r"\b(class|new|inner)\b", re.sub('"[^"]*"', "", text))
    result = miniloglan.loads(text)
    assert not any(node.prefix for node in tree.walk(result.syntax.main) if isinstance(node, tree.Module))
    assert not result.warnings
    return result


@pytest.mark.parametrize("name", APPENDIX_F)
def test_the_reports_programs_give_appendix_f(name):
    text = miniloglan.transform(report_program(name))
    assert canonical(text, variables_anywhere=True) == canonical(APPENDIX_F[name], variables_anywhere=True)


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_each_case_prints_the_same(case):
    assert shown(interpreted(transformed(miniloglan.load(case)))) == expected(case)


@pytest.mark.parametrize("seed", range(12))
def test_generated_programs_print_the_same(seed):
    before, after = interpreted(generated(seed)), interpreted(transformed(generated(seed)))
    assert (after.text, message(after)) == (before.text, message(before))


def test_members_of_every_kind_reach_a_prefixed_function():
    source = """block
      K: class
        const one = 1; var row: arrayof integer, i: integer;
        twice: function(f: function(integer): integer; n: integer): integer; begin result := f(f(n)) end;
        L: class begin row(one) := row(one) + 10 end;
      begin array row dim (one:one); for i := 1 to 3 do inner od end K;
      total: K function(output calls: integer): integer;
        const two = one + one; var kept: integer;
        double: function(n: integer): integer; begin result := n * two end;
      begin new L; kept := kept + twice(double, row(1)); result := kept; calls := calls + 1 end;
      var calls: integer;
    begin print(total(calls), calls) end"""
    assert interpreted(transformed(miniloglan.loads(source))).text == "240 3\n"
