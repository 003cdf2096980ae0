(* `inner` in a branch, a loop and nested blocks, under each kind of module; and a class from another file. *)
M: block
  include "prefixes.inc";
  var i: integer;
  Implicit: Around class begin call mark(3) end Implicit;
  Branch: class begin if i > 0 then inner else call mark(9) fi end Branch;
  Nested: class
    var n: integer;
  begin
    for n := 1 to 2 do
      block var own: integer; begin own := n + 4; Around block begin inner end; call mark(own) end
    od
  end Nested;
  Twice: Nested class var rounds: integer; begin rounds := rounds + 1; inner end Twice;
  total: Twice function(scale: integer): integer; begin result := result + scale * rounds end total;
  counts: Branch proc(output count: integer); begin count := count + 1 end counts;
  Hides: Around class var trail: integer; begin trail := 7; call mark(trail) end Hides;
  descends: Around proc(depth: integer); begin if depth > 0 then call descends(depth - 1) fi end descends;
begin
  new Around; 5: new Implicit; Implicit block begin call mark(4) end; call show; (* prints: 121321342 *)
  call counts(i); i := 1; call counts(i); new Branch; call mark(i); call show; (* prints: 92 *)
  new Nested; Nested block var own: integer; begin own := own + 1; call mark(own + 6) end; call show;
  (* prints: 12512617251826 *)
  print(total(10)); trail := 0; (* prints: 30 *)
  new Hides; call descends(2); call show (* prints: 172111222 *)
end M
