(* Random drawing. Each integer variable that is given as `seed` is a stream of its own. *)
#include "arithmetic"

(* A counter with an odd stride, scrambled: every seed is a good one, and the period is 2 to the
   32. *)
unit random_bits: function(inout seed: integer): integer;
begin
  seed := seed - 1640531527;
  result := low_word(xor(seed, ishft(low_word(seed), -16)) * (-2048144789));
  result := low_word(xor(result, ishft(result, -13)) * (-1028477387));
  result := xor(result, ishft(result, -16));
  result := xor(result, ishft(1, 31)) - ishft(1, 31) (* the sign, for 64 bits *)
end random_bits;

(* 23 bits and a half fit a real exactly, so this is never 0 or 1. *)
unit random_fraction: function(inout seed: integer): real;
begin
  result := (ishft(low_word(random_bits(seed)), -9) + 0.5) / 8388608
end random_fraction;

unit draw: function(probability: real; inout seed: integer): boolean;
begin
  if probability =/= probability then
    call reject("`draw` needs a probability that is a number")
  fi;
  result := random_fraction(seed) < probability
end draw;

unit randint: function(low, high: integer; inout seed: integer): integer;
  const most = 2147483647;
  var span, bits: integer;

  (* Draws as many bits as the span has, until they are within it. *)
  unit from_a_wide_range: function: integer;
    var mask, count: integer;
  begin
    while iand(mask, span) =/= span do mask := 2 * mask + 1 od;
    do
      for count := 1 to intsize div 4 do
        bits := ior(ishft(bits, 32), low_word(random_bits(seed)))
      od;
      result := low + iand(bits, mask);
      if low <= result and result <= high then exit fi
    od
  end from_a_wide_range;
begin
  if low > high then call reject("`randint` needs low <= high") fi;
  span := high - low;
  if span < 0 or span >= most then
    result := from_a_wide_range;
    return
  fi;
  (* The last, incomplete run of numbers would favour the low ones. *)
  do
    bits := ishft(low_word(random_bits(seed)), -1);
    result := bits mod (span + 1);
    if bits - result <= most - span then exit fi
  od;
  result := low + result
end randint;

unit uniform: function(low, high: real; inout seed: integer): real;
begin
  if not (low <= high and is_finite(high - low)) then
    call reject(
        "`uniform` needs low <= high, and a finite distance between them")
  fi;
  result := low + (high - low) * random_fraction(seed)
end uniform;

unit negexp: function(rate: real; inout seed: integer): real;
begin
  if not rate > 0 then call reject("`negexp` needs a rate above 0") fi;
  result := -ln(random_fraction(seed)) / rate
end negexp;

(* By the method of Box and Muller. *)
unit normal: function(mean, deviation: real; inout seed: integer): real;
  const full_turn = 6.2831853;
begin
  if not (is_finite(mean) and is_finite(deviation) and deviation >= 0) then
    call reject(
        "`normal` needs a finite mean, and a finite deviation of 0 or more")
  fi;
  result := mean + deviation * sqrt(2 * negexp(1, seed))
      * cos(uniform(0, full_turn, seed))
end normal;

unit poisson: function(mean: real; inout seed: integer): integer;
  const large = 1024;

  (* Those at the rate 1, within the time `mean`. *)
  unit arrivals: function: integer;
  begin
    do
      mean := mean - negexp(1, seed);
      if mean < 0 then exit fi;
      result := result + 1
    od
  end arrivals;

  (* A normal drawing, skewed by the expansion of Cornish and Fisher. What that leaves out, at a
     large mean, changes a drawing by 1 a few times in 100,000. *)
  unit skewed_normal: function: integer;
    var z, skew: real;
  begin
    z := normal(0, 1, seed);
    skew := (z * z + 2) / 6 * (1 - z / (12 * sqrt(mean)));
    result := entier(mean) + entier(mean - entier(mean) + sqrt(mean) * z + skew)
  end skewed_normal;
begin
  if not mean >= 0 orif entier(mean + 8 * sqrt(mean)) < 0 then
    call reject(
        "`poisson` needs a mean of 0 or more, whose drawings fit an integer")
  fi;
  if mean <= large then result := arrivals else result := skewed_normal fi
end poisson;

unit histd: function(weights: arrayof real; inout seed: integer): integer;
  var total, chosen: real, index: integer;
begin
  for index := lower(weights) to upper(weights) do
    if weights(index) < 0 then
      call reject("`histd` takes no negative weight")
    fi;
    total := total + weights(index)
  od;
  if not (total > 0 and is_finite(total)) then
    call reject("`histd` needs weights with a finite sum above 0")
  fi;
  chosen := uniform(0, total, seed);
  for index := lower(weights) to upper(weights) do
    if weights(index) > 0 then result := index fi;
    chosen := chosen - weights(index);
    if chosen < 0 then exit fi
  od
end histd;
