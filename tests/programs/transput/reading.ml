(* `read` takes words, across lines, from left to right. *)
M: block
  var i, j: integer, x, y: real, a: arrayof integer;
  fetch: proc(output n: integer); begin read(n) end fetch;
begin
  (* input:   12	-3 *)
  (* input: *)
  (* input: +7 -9223372036854775808 *)
  read(i, j); print(i, j); (* prints: 12 -3 *)
  call fetch(i); read(j); print(i, j); (* prints: 7 -9223372036854775808 *)
  (* input: 5 -2.5e-1 2 8 *)
  read(x, y); print(x, y); (* prints: 5.0 -0.25 *)
  array a dim (1:2); read(i, a(i)); print(a(2)); (* prints: 8 *)
  read(i) (* fails: the input has ended *)
end M
