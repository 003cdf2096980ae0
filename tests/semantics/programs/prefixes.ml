Outer block (* error [Outer] not declared outside the program *)
  var x: integer; (* see [x] declared here *)
  p: proc; begin end;
  Self: Self class begin end; (* error [Self] `Self` is its own prefix *)
  A: C class begin end; (* error [C] the prefixes of `A`, `C` and `B` form a cycle *)
  B: A class begin end; (* see [A] `B` is prefixed by `A` *)
  C: B class begin end;
  D: p class begin end; (* error [p] `p` is a procedure, and only a class can be a prefix *)
  Early: Late class begin end;
  Late: class Nested: Late class begin end; begin end;
  q: Late proc; begin new Nested end;
  f: Late function: integer; begin end;
begin
  x block begin end; (* error [x] `x` is a variable, and only a class can be a prefix *)
  Late block begin Nested block begin end end
end
