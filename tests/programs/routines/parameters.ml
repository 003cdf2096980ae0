(* Input, output and formal parameters. *)
M: block
  var i, j: integer, x: real, s: string, b: boolean, a: arrayof integer, rows: arrayof arrayof integer;
  copies: proc(input n: integer; r: real); begin n := n + 1; print(n, r) end copies;
  aliased: proc(output first, second: integer); begin first := first + 1; second := second * 10; print(i) end aliased;
  hands_on: proc(output n: integer); deeper: proc; begin call aliased(n, n) end deeper; begin call deeper end hands_on;
  fills: proc(output r: real; output text: string; output flag: boolean; output row: arrayof integer);
  begin
    r := 1; text := "set"; flag := true; array row dim (3:4)
  end fills;
  (* Only the address keeps the old array. *)
  drops: proc(output element: integer);
    var k: integer;
  begin
    for k := 1 to 20 do array a dim (1:1000); a(1) := k od;
    element := element + 1; print(element, a(1))
  end drops;

  twice: function(f: function(real): real; z: real): real; begin result := f(f(z)) end twice;
  scaled: function(factor: real): real;
    times: function(z: real): real; begin result := factor * z end times;
  begin
    result := twice(times, 1)
  end scaled;
  next: function: integer; begin j := j + 1; result := j end next;
  by_name: function(f: function: integer): integer; begin result := 10 * f + f end by_name;
  by_value: function(n: integer): integer; begin result := 10 * n + n end by_value;
  through: proc(p: proc(output integer; output integer)); begin call p(i, j) end through;
  second_level: proc(q: proc(proc; function)); begin call q(copies, next) end second_level;
  uses: proc(p: proc(integer; real); f: function: integer); begin call p(f, f) end uses;
  even: function(n: integer): boolean; begin result := n = 0 or odd(n - 1) end even;
  odd: function(n: integer): boolean; begin result := n > 0 and even(n - 1) end odd;
  unset: function: string; begin end unset;
begin
  i := 1; call copies(i, i); (* prints: 2 1.0 *)
  call aliased(i, i); (* prints: 20 *)
  call hands_on(i); (* prints: 210 *)
  array rows dim (1:1); call fills(x, s, b, rows(1)); print(x, s, b, lower(rows(1))); (* prints: 1.0 set true 3 *)
  array a dim (1:1); a(1) := 41; call drops(a(1)); (* prints: 42 20 *)
  print(scaled(3), by_name(next), by_value(next)); (* prints: 9.0 12 33 *)
  call through(aliased); (* prints: 211 *)
  call second_level(uses); (* prints: 32 32.0 *)
  print(even(10), odd(10), unset = "") (* prints: true false true *)
end M
