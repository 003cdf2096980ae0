(* Output parameters, text that runs apart, an included file, input, and a run-time error. *)
M: block
  include "guard.ml";
  var n: integer, row: arrayof integer;
  set: proc(output a, b: integer);
  begin
    a := 1; b := 2
  end set;
begin
  array row dim (3:4);
  call set(n, row(4));
  read(n);
  user: Guard block
    var mine: integer;
  begin
    mine := n + limit;
    print(mine);
    print(1 div (n - n))
  end user
end M
