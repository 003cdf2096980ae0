(* A row that is replaced through an output parameter is no longer like the others. *)
M: block
  var m: arrayof arrayof integer, i: integer;
  column: function: integer;
    var k: integer;
  begin
    for k := 1 to 12 do result := result + m(k, 2) + 1 od (* fails: index 2 is outside 1:1 *)
  end column;
  shorten: proc(output row: arrayof integer);
  begin
    print(column); (* prints: 12 *)
    array row dim (1:1)
  end shorten;
begin
  array m dim (1:12);
  for i := 1 to 12 do array m(i) dim (1:2) od;
  call shorten(m(12));
  print(column)
end M
