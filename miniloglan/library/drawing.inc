(* Random drawing. Each integer variable that is given as `seed` is a stream of its own. *)

(* A counter with an odd stride, scrambled: every seed is a good one, and the period is 2 to the 32. *)
unit random_bits: function(inout seed: integer): integer;
begin
  seed := seed - 1640531527;
  result := xor(seed, ishft(seed, -16)) * (-2048144789);
  result := xor(result, ishft(result, -13)) * (-1028477387);
  result := xor(result, ishft(result, -16))
end random_bits;

(* 23 bits and a half fit a real exactly, so this is never 0 or 1. *)
unit random_fraction: function(inout seed: integer): real;
begin
  result := (ishft(random_bits(seed), -9) + 0.5) / 8388608
end random_fraction;

unit draw: function(probability: real; inout seed: integer): boolean;
begin
  result := random_fraction(seed) < probability
end draw;

unit randint: function(low, high: integer; inout seed: integer): integer;
  var count, bits: integer;
begin
  count := high - low + 1;
  (* The last, incomplete run of `count` numbers would favour the low ones. There the sum wraps. *)
  do
    bits := ishft(random_bits(seed), -1);
    result := bits mod count;
    if bits - result + (count - 1) >= 0 then exit fi
  od;
  result := low + result
end randint;

unit uniform: function(low, high: real; inout seed: integer): real;
begin
  result := low + (high - low) * random_fraction(seed)
end uniform;

unit negexp: function(rate: real; inout seed: integer): real;
begin
  result := -ln(random_fraction(seed)) / rate
end negexp;

(* By the method of Box and Muller. *)
unit normal: function(mean, deviation: real; inout seed: integer): real;
  const full_turn = 6.2831853;
begin
  result := mean + deviation * sqrt(2 * negexp(1, seed))
      * cos(uniform(0, full_turn, seed))
end normal;

(* The arrivals, at the rate 1, within the time `mean`. *)
unit poisson: function(mean: real; inout seed: integer): integer;
begin
  do
    mean := mean - negexp(1, seed);
    if mean < 0 then exit fi;
    result := result + 1
  od
end poisson;

unit histd: function(weights: arrayof real; inout seed: integer): integer;
  var total, chosen: real, index: integer;
begin
  for index := lower(weights) to upper(weights) do
    total := total + weights(index)
  od;
  chosen := uniform(0, total, seed);
  for index := lower(weights) to upper(weights) do
    if weights(index) > 0 then result := index fi;
    chosen := chosen - weights(index);
    if chosen < 0 then exit fi
  od
end histd;
