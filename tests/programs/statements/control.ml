(* Loops, choices and arrays. *)
M: block
  var i, j, seen: integer, a, d: arrayof integer, m: arrayof arrayof real;
  note: function(n: integer): integer; begin seen := 10 * seen + n; result := n end note;
  renews: function: integer; begin array a dim (1:1); i := 2; result := 9 end renews;
  upto: function(n: integer): arrayof integer;
    var k: integer;
  begin
    array result dim (1:n);
    for k := 1 to n do result(k) := k od
  end upto;
  skip: proc; begin i := i + 1 end skip;
begin
  j := 3; for i := 1 to j do j := 10; seen := 10 * seen + i od; print(seen, i); (* prints: 123 4 *)
  seen := 0; for i := 5 downto 3 do seen := 10 * seen + i od; print(seen, i); (* prints: 543 2 *)
  for i := 5 to 1 do error od; for j := 1 downto 5 do error od; print(i, j); (* prints: 5 1 *)
  seen := 0; for i := 1 to 6 do seen := 10 * seen + i; call skip od; print(seen, i); (* prints: 135 7 *)
  seen := 0; i := 3; for i := note(1) to note(i + 1) do od; print(seen, i); (* prints: 14 5 *)
  for i := 9223372036854775805 to 9223372036854775806 do od; print(i); (* prints: 9223372036854775807 *)
  i := 27; j := 0;
  while i > 9 do if i mod 2 = 0 then i := i div 2 else i := i - 1 fi; j := j + 1 od;
  while false do error od; if false then error fi; print(i, j); (* prints: 6 4 *)

  array a dim (-2:2); d := a; d(0) := 5; print(lower(a), upper(a), a(-2), a(0)); (* prints: -2 2 0 5 *)
  array d dim (7:7); print(a(0), d(7)); (* prints: 5 0 *)
  array m dim (1:2);
  for i := 1 to 2 do array m(i) dim (1:i) od;
  m(2, 2) := 1; m(1) := m(2); print(m(1, 2), upper(m(1))); (* prints: 1.0 2 *)
  seen := 0; a(note(1)) := note(2); array m(note(1)) dim (note(3):note(4)); print(seen); (* prints: 12134 *)

  (* The target is found before the value. *)
  d := a; i := 1; a(i) := renews; print(d(1), d(2), a(1)); (* prints: 9 0 0 *)
  j := 9223372036854775807; array a dim (j - 1:j); a(j) := 1; array d dim (-j - 1:-j); d(-j - 1) := 2;
  print(a(upper(a)), d(lower(d))); (* prints: 1 2 *)
  a := upto(4); print(a(4), upper(upto(6))); (* prints: 4 6 *)
  for i := 1 to 2 do block var fresh: integer; begin fresh := fresh + i; print(fresh) end od;
  (* prints: 1 *)
  (* prints: 2 *)
  error (* fails: the program reached `error` *)
end M
