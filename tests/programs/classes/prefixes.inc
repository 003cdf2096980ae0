(* The digits of `trail` are the places that control has passed. *)
var trail: integer;
mark: proc(digit: integer); begin trail := 10 * trail + digit end mark;
show: proc; begin print(trail); trail := 0 end show;
Around: class begin call mark(1); inner; call mark(2) end Around;
