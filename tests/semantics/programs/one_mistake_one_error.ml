(* What follows from an error draws no second one, and what does not follow is still found. *)
block
  var i: integer;
  A: Absent class begin inherited := 1 end; (* error [Absent] not declared *)
  p: Missing proc; begin end; (* error [Missing] not declared *)
  q: proc(k: integer); begin end;
begin
  i := -(u + 1) * 2; (* error [u] not declared *)
  if not v and i > 0 then fi; (* error [v] not declared *)
  i := abs(w) + lower(w2); (* error [w] not declared *) (* error [w2] not declared *)
  y(z + 1) := true + 1; (* error [y] not declared *) (* error [z] not declared *) (* error [1] does not take *)
  call r(q, not 1); (* error [r] not declared *) (* error [1] takes a boolean *)
  call q(1, t); (* error [call q(1, t)] takes 1 argument *) (* error [t] not declared *)
  for j := 1 to 2 do i := true od; (* error [j] not declared *) (* error [true] expected integer *)
  A block begin inherited := 2; i := "" end (* error [""] expected integer *)
end
