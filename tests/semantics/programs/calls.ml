block
  var i: integer, x: real, row: arrayof integer;
  const n = 1;
  A: class begin end;
  none: proc; begin end;
  two: proc(a: real; output b: integer); begin end; (* see [two] declared here *)
  fill: proc(output y: real); begin end;
  half: function(y: real): real; begin end;
  whole: function(y: real): integer; begin end;
  seven: function: integer; begin end;
  apply: proc(f: function(real): real); begin f := 1 end; (* error [f] `f` is a formal function *)
  lazy: proc(f: function: integer); begin print(f); call lazy(f) end;
  give: proc(p: proc(real; output integer)); begin call p(1) end; (* error [call p(1)] takes 2 arguments, and gets 1 *)
  plain: proc(a: real; b: integer); begin end;
  any: proc(p: proc(function)); begin call p(half); call p(seven); call p(none) end; (* error [none] expected `function` *)
begin
  call two(i, row(1)); call apply(half); call lazy(seven); call give(two); call any(apply); call any(lazy);
  i := seven + whole(seven);
  call none(1); (* error [call none(1)] `none` takes no arguments, and gets 1 *)
  call two; (* error [call two] `two` takes 2 arguments, and gets none *)
  x := half; (* error [half] `half` takes 1 argument, and gets none *)
  i := seven(1); (* error [seven(1)] takes no arguments *)
  call two(true, i); (* error [true] expected real, found boolean *)
  call two(x, 1); (* error [1] a variable or an array's element is needed *)
  call two(x, n); (* error [n] `n` is a constant *)
  call two(x, seven); (* error [seven] `seven` is a function *)
  call fill(i); (* error [i] a variable of exactly its type, real *)
  call half(1); (* error [half] `call` needs a procedure *) (* help: use its value *)
  call A; (* error [A] `call` needs a procedure *) (* help: `new` runs a class *)
  call i; (* error [i] `i` is a variable *)
  call sin(x); (* error [sin] `sin` is a standard function *)
  call apply(whole); (* error [whole] expected `function(real): real`, and `whole` is `function(real): integer` *)
  call apply(fill); (* error [fill] `fill` is `procedure(output real)` *)
  call give(plain); (* error [plain] `plain` is `procedure(real; integer)` *)
  call any(give); (* error [give] expected `procedure(function)` *)
  call apply(x); (* error [x] a function is needed here *)
  call apply(half(1)); (* error [half(1)] expected the name of a function *)
  call apply(sin) (* error [sin] it can only be called *)
end
