block
  const n = 3;
  var i: integer, x: real, b: boolean, s: string, row: arrayof integer;
  f: function(k: integer): integer; begin end;
begin
  if i then fi; (* error [i] expected boolean, found integer *)
  while s do od; (* error [s] expected boolean, found string *)
  for x := 1 to 2 do od; (* error [x] `for` counts with an integer variable *)
  for n := 1 to 2 do od; (* error [n] `n` is a constant *)
  for i := 0.5 downto b do od; (* error [0.5] expected integer *) (* error [b] expected integer *)
  for i := 1 to n do i := i + 1 od;
  array i dim (1:2); (* error [i] needs a variable of an `arrayof` type *)
  array row dim (x:s); (* error [x] expected integer *) (* error [s] expected integer *)
  f(1) := 2; (* error [f(1)] a variable or an array's element is needed *)
  print(i, x, b, s, row); (* error [row] arrayof integer cannot be printed *)
  read(i, x, row(1));
  read(b, s); (* error [b] boolean cannot be read *) (* error [s] string cannot be read *)
  read(i + 1, (i)); (* error [i + 1] a variable or *) (* error [(i)] a variable or *)
  if b then while b do block begin i := b end od else i := s fi (* error [b] found boolean *) (* error [s] found string *)
end
