(* Names, literals, constants and first values. *)
M: BLOCK
  const area = side * side, side = 3, ratio = area / 2, big = area > 8 and not false, greeting = "say ""hi""";
  var Żółw, δ_1, Repeat, step, exit: integer, x: real, b: boolean, s: string, texts: arrayof string;
  var sin: integer;
  round: function(n: integer): integer; begin result := n + late end round;
  var late: integer;
BEGIN
  print(step, x, b, s, "|"); (* prints: 0 0.0 false  | *)
  żÓŁW := 1; Δ_1 := 2; REPEAT := 3; Print(Żółw, δ_1, repeat); (* prints: 1 2 3 *)
  print(area, ratio, big, greeting); (* prints: 9 4.5 true say "hi" *)
  print(007, 2.0, 1.5e-3, 1E2, 9223372036854775807, "\n", "żółw"); (* prints: 7 2.0 0.0015 100.0 9223372036854775807 \n żółw *)
  print(1e15, 1e16, 1e22, 0.0001, 0.00001, 5e-324, 1.7976931348623157e308, 0.1 + 0.2, -x, 123456.789e3);
  (* prints: 1000000000000000.0 1e+16 1e+22 0.0001 1e-05 5e-324 1.7976931348623157e+308 0.30000000000000004 -0.0 123456789.0 *)
  array texts dim (1:2); texts(1) := "say ""hi""";
  print(texts(1) = greeting, texts(2) = "", s = texts(2), s <> "a", "a" =/= "A"); (* prints: true true true true true *)
  sin := 2; late := 5; print(sin, round(1)); (* prints: 2 6 *)
  ;; if true then ; else ; fi;
  x: block begin x := 4 end x; 7: block begin print(x) end 7 (* prints: 4.0 *)
END m.
