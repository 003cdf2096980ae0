M: block
  var Total, żółć: integer;
  var twice: real; (* see [twice] first declared here *)
  var TWICE: boolean; (* warning [TWICE] declared twice in `M` *)
  const one = 1; (* see [one] declared here *)
  A: class var own: integer; begin own := later end A;
  B: A class begin own := total end B;
  p: proc(n: integer);
    var n: real; (* warning [n] declared twice in `p` *)
  begin
    result := 1 (* error [result] not declared *) (* help: only a function has a `result` *)
  end p;
  f: function: integer; begin block begin result := 1 end end f;
  var later: integer;
begin
  TOTAL := ŻÓŁĆ;
  twice := true;
  totl := 1; (* error [totl] `totl` is not declared *) (* help: did you mean `Total`? *)
  own := 1; (* error [own] not declared *) (* help: `A` declares it *)
  total := sqrtt(2); (* error [sqrtt] not declared *) (* help: did you mean `sqrt`? *)
  B block begin own := 1 end;
  total: block begin total := 1 end;
  label: new A;
  print(label); (* error [label] not declared *)
  ONE := 2; (* error [ONE] `one` is a constant, and only a variable can be given a value *)
  f := 1; (* error [f] `f` is a function *) (* help: a function sets its `result` *)
  A := 1; (* error [A] `A` is a class *)
  total := A; (* error [A] has no value *) (* help: `new` runs a class *)
  total := p(1); (* error [p] has no value *) (* help: `call` runs a procedure *)
  sin := 1; (* error [sin] a standard name: it can only be called *)
  block var sin: integer; begin sin := 1; print(sin) end;
  new p; (* error [p] `new` needs a class *)
  new absent (* error [absent] not declared *)
end M
