(* An index that is worked out before its loop can overflow there; that is an error only once the loop runs. *)
M: block
  var a: arrayof integer, i, k, n, sum: integer;
  bump: proc(output x: integer);
    var i: integer;
  begin
    for i := 1 to 12 do x := x + 1; sum := sum + a(k) od
  end bump;
begin
  array a dim (1:20);
  for i := 1 to 20 do a(i) := i od;
  k := 1; call bump(k);
  print(sum); (* prints: 90 *)
  k := 9223372036854775807;
  for i := 1 to n do sum := a(k + 1) od;
  for i := 1 to 20 do
    print(a(i)); (* prints: 1 *)
    sum := a(k + 1) (* fails: integer overflow *)
  od
end M
