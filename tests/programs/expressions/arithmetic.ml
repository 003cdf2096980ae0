(* Operators and standard functions at their edges, and the order of evaluation. *)
M: block
  var i, j, most, least: integer, x, huge, nan: real, b: boolean;
  says: function(n: integer; answer: boolean): boolean; begin i := 10 * i + n; result := answer end says;
  bump: function: integer; begin i := i + 10; result := 1 end bump;
  sum: function(first, second: integer): integer; begin result := first + second end sum;
begin
  print(2 + 3 * 4, -2 + 3, 7 - 2 - 1, 8 / 2 / 2, 7 div 2 * 2, -7 mod 3, (2 + 3) * 4, +2, 1 + 0.5); (* prints: 14 1 4 2.0 6 -1 20 2 1.5 *)
  i := -7; j := 2; print(i div j, i mod j, i / j, i div 4, i mod 4, 7 div (-j), 7 mod (-j), i div (-j), i mod (-j));
  (* prints: -3 -1 -3.5 -1 -3 -3 1 3 -1 *)
  most := 9223372036854775807; least := -most - 1; j := -1;
  print(least, most + least, least mod j, abs(least + 1), least div 2 * 2, most div j);
  (* prints: -9223372036854775808 -1 0 9223372036854775807 -9223372036854775808 -9223372036854775807 *)
  i := 3037000499; print(i * i); (* prints: 9223372030926249001 *)

  (* An integer becomes a real before it meets one. *)
  i := 9007199254740993; x := i; print(x, i = x, i > x, i / 1, most / most, i / 3);
  (* prints: 9007199254740992.0 true false 9007199254740992.0 1.0 3002399751580330.5 *)
  huge := 1e308; huge := huge * 10; nan := huge - huge;
  print(huge, -huge, nan, 1 / huge, exp(1000), exp(-1000), sin(huge), cos(huge), sqrt(huge), ln(huge), abs(nan));
  (* prints: inf -inf nan 0.0 inf 0.0 nan nan inf inf nan *)
  print(nan = nan, nan =/= nan, nan < 0, nan >= 0, not nan < 0, huge = huge); (* prints: false true false false true true *)

  x := 2.5; print(entier(x), entier(-x), round(x), round(-x), round(x - 3), round(2.49), entier(3), round(-3));
  (* prints: 2 -3 3 -2 0 2 3 -3 *)
  x := least; print(entier(x), round(-x - 1024)); (* prints: -9223372036854775808 9223372036854774784 *)
  i := 0; print(abs(i - 3), abs(i - 3.0), sqrt(i), sqrt(i + 9), sin(i), cos(i), exp(i), ln(i + 1), 4 * atan(i + 1));
  (* prints: 3 3.0 0.0 3.0 0.0 1.0 1.0 0.0 3.141592653589793 *)
  x := 1; print(round(1e6 * sin(x)), round(1e6 * cos(x)), round(1e6 * exp(x)), round(1e6 * ln(10 * x)), sqrt(2 * x));
  (* prints: 841471 540302 2718282 2302585 1.4142135623730951 *)

  i := 1; print(i < 2, i <= 0, i > 2, i >= 1, i = x, i =/= x, i <> 2); (* prints: true false false true true false true *)
  print(not 1 = 2 and true, true or b and b, not b and b, b = false, b =/= (1 < 2)); (* prints: true true false true true *)
  i := 0; b := says(1, false) and says(2, true); b := says(3, true) or says(4, true);
  b := says(5, true) and says(6, false) or says(7, true); print(i, b); (* prints: 13567 true *)
  j := 0; print(j = 0 or 1 div j = 1, j =/= 0 and 1 / j > 1); (* prints: true false *)
  i := 1; print(i + bump, bump + i, sum(i, bump), i, bump, i) (* prints: 2 22 22 31 1 41 *)
end M
