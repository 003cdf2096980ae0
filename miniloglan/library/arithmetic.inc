(* Arithmetic that the library's files share. *)
hidden add_exactly, is_finite, low_word;

unit is_finite: function(number: real): boolean;
begin
  result := number - number = 0
end is_finite;

(* A number of twice a real's precision is the sum of two: the nearest real, and the `residue` that
   this misses. What an addition rounds away can be worked out exactly, by Knuth's method. *)
unit add_exactly: procedure(inout nearest, residue: real; input addend: real);
  var sum, share: real;
begin
  sum := nearest + addend;
  if not is_finite(sum) then
    nearest := sum;
    residue := 0;
    return
  fi;
  share := sum - nearest;
  residue := residue + ((nearest - (sum - share)) + (addend - share));
  nearest := sum + residue;
  residue := residue - (nearest - sum)
end add_exactly;

(* The low 32 bits of an integer, which may have 64. *)
unit low_word: function(number: integer): integer;
begin
  result := iand(number, ishft(-1, 32 - 8 * intsize))
end low_word;
