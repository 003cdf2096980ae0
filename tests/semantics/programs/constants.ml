block
  const early = late * 2, late = -(3 div 2) + 1, yes = not early > 0 and "a" =/= "b";
  const self = self + 1; (* error [self] `self` depends on itself *)
  const a = b, b = c; (* see [a] declared here *)
  const c = a; (* error [a] the constants form a cycle *)
  const follows = a + 1;
  const moving = 1 + i; (* error [i] only literals, operators and other constants *)
  const root = sqrt(2); (* error [sqrt(2)] only literals, operators and other constants *)
  const infinite = 1 / 0; (* error [1 / 0] this constant has no value *)
  const huge = 9223372036854775807 + 1; (* error [9223372036854775807 + 1] this constant has no value *)
  const mixed = 1 + true; (* error [true] does not take integer and boolean *)
  var i: integer;
begin
  i := early;
  i := yes; (* error [yes] expected integer, found boolean *)
  i := self + follows + moving + infinite
end
