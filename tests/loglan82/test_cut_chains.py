"""A static chain that is cut in the middle of a many-level prefix.

Leaf's prefixes are declared at three levels, and each reads a variable of the module around it. Its static
chain is Innermost, Middle, Outer, the program.
"""

import pytest
from running import ENGINES, full, run

DECLARATIONS = """
var top: integer, outer_object: Outer, middle_object, inner_object: Level, o: Root;
unit Level: class; end Level;
unit Root: coroutine;
  var field: integer;
  unit virtual sum: function: integer; begin result := top end sum;
  unit own_field: function: integer; begin result := field end own_field;
  unit virtual cuts: procedure(victim: Level); end cuts;
begin
  field := 7; return; inner
end Root;
unit Outer: Level class;
  var a: integer;
  unit First: Root class; unit get_a: function: integer; begin result := a end get_a; end First;
  unit Middle: Level class;
    var b: integer;
    unit Second: First class; unit get_b: function: integer; begin result := b end get_b; end Second;
    unit Innermost: Level class;
      var c: integer;
      unit Leaf: Second class;
        unit virtual sum: function: integer; begin result := top + get_a + get_b + c end sum;
        unit virtual cuts: procedure(victim: Level); begin call kills(victim); write(get_b) end cuts;
      begin
        write(sum); detach; write(sum)
      end Leaf;
    begin
      c := 4; o := new Leaf
    end Innermost;
  begin
    b := 30; inner_object := new Innermost
  end Middle;
begin
  a := 200; middle_object := new Middle
end Outer;
unit kills: procedure(victim: Level); begin kill(victim) end kills;
unit try: procedure(n: integer);
handlers when logerror: write("   cut") end handlers;
begin
  case n when 1: write(o.field) when 2: write(o.sum) when 3: write(o.own_field) when 4: call o.cuts(none) esac
end try;
unit try_all: procedure; var n: integer; begin for n := 1 to 4 do call try(n) od; writeln end try_all;
unit cuts_itself: procedure;
handlers when logerror: writeln("   cut") end handlers;
begin call o.cuts(middle_object) end cuts_itself;
"""

STATEMENTS = """
top := 1000;
outer_object := new Outer; call try_all;
kill(inner_object); call try_all;
outer_object := new Outer; kill(middle_object); call try_all;
outer_object := new Outer; kill(outer_object); call try_all;
outer_object := new Outer; call cuts_itself;

(* Nothing but the chain keeps these, and what is made next does not take a killed one's place. *)
outer_object := new Outer; outer_object, middle_object, inner_object := none; new Level; call try_all;
pref Outer block begin call try_all end; call try_all;

outer_object := new Outer; attach(o); kill(middle_object); new Level; attach(o)
"""
WHOLE, CUT = "     7  1234     7    30\n", "     7   cut   cut   cut\n"


@pytest.mark.parametrize("way", [*ENGINES, "reload", "long", "sanitized", "reference"])
def test_no_text_runs_on_a_cut_chain(way):
    outcome = run(full(STATEMENTS, DECLARATIONS), way)
    assert outcome.text == WHOLE + 3 * CUT + "   cut\n" + 2 * WHOLE + CUT + "  1234"
    assert outcome.status == 1
    assert "SL CHAIN CUT OFF" in outcome.error
