block
  var i: integer, x: real, b: boolean, s: string;
  var row, other: arrayof integer, reals: arrayof real, grid: arrayof arrayof integer;
begin
  x := i; x := i / i; i := i div i mod i; x := i * x; i := abs(i); i := entier(i) + round(x);
  b := (s = s) and (b =/= b) or not i < x;
  grid(1) := row; i := grid(1, 2); i := upper(grid(1));
  i := x; (* error [x] expected integer, found real *) (* help: `entier` or `round` *)
  i := 4 / 2; (* error [4 / 2] expected integer, found real *)
  i := abs(x); (* error [abs(x)] expected integer, found real *)
  s := 1; (* error [1] expected string, found integer *) (* see [s] this is string *)
  reals := row; (* error [row] expected arrayof real, found arrayof integer *)
  row := grid; (* error [grid] found arrayof arrayof integer *)
  i := i div x; (* error [x] `div` does not take integer and real *) (* help: `/` divides reals *)
  i := x mod 2; (* error [2] `mod` does not take real and integer *)
  i := 1 + 2 + b; (* error [b] `+` does not take integer and boolean *) (* see [1 + 2] this is integer *)
  s := s + "a"; (* error ["a"] `+` does not take string and string *)
  b := s < "a"; (* error ["a"] `<` does not take string and string *)
  b := b >= true; (* error [true] `>=` does not take boolean and boolean *)
  b := b = 1; (* error [1] `=` does not take boolean and integer *)
  b := row = other; (* error [other] `=` does not take arrayof integer *)
  b := i and b; (* error [b] `and` does not take integer and boolean *)
  b := not i; (* error [i] `not` takes a boolean *)
  i := -b; (* error [b] `-` takes a number *)
  i := row(x); (* error [x] expected integer, found real *)
  i := row(1, 2); (* error [2] one index too many *)
  x(1) := 1; (* error [x] neither an array nor a function *)
  x := sqrt(b); (* error [sqrt(b)] `sqrt` takes real *)
  x := sin(1, 2); (* error [sin(1, 2)] `sin` takes real *)
  x := cos; (* error [cos] `cos` takes real *)
  i := lower(i); (* error [lower(i)] `lower` takes an array *)
  x := tan(x) (* error [tan] not declared *)
end
