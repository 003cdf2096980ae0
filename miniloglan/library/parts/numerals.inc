(* The part of "strings" that turns numbers into texts and back. *)
#include "decimal.inc"
#include "../arithmetic.inc"
hidden digit_char, Numeral, parsed_integer, parsed_real;

unit digit_char: function(digit: integer): char;
begin
  result := chr(ord('0') + digit)
end digit_char;

unit integer_text: function(number: integer): arrayof char;
  var written: Buffer;

  unit add_digits: procedure(rest: integer);
  begin
    if rest div 10 =/= 0 then call add_digits(rest div 10) fi;
    call written.add_char(digit_char(abs(rest mod 10)))
  end add_digits;
begin
  written := new Buffer;
  if number < 0 then call written.add_char('-') fi;
  call add_digits(number);
  result := written.contents
end integer_text;

unit real_text: function(number: real; decimals: integer): arrayof char;
  var written: Buffer, exact: Decimal, place: integer;
begin
  if decimals < 0 then call reject("`real_text` needs 0 decimals or more") fi;
  if number =/= number then
    result := unpack("-nan");
    return
  fi;
  written := new Buffer;
  if number < 0 then call written.add_char('-') fi;
  if not is_finite(number) then
    call written.add_string("inf")
  else
    exact := new Decimal;
    call exact.load(abs(number));
    call exact.round_at(-decimals);
    for place := exact.highest downto -decimals do
      if place = -1 then call written.add_char('.') fi;
      if place < exact.lowest then
        call written.add_char('0')
      else
        call written.add_char(digit_char(exact.digit(place)))
      fi
    od
  fi;
  result := written.contents
end real_text;

(* The prefix of a function that reads a number from the whole of a text. *)
unit Numeral: class(t: arrayof char);
  var place: integer, is_negative: boolean;

  unit takes: function(c: char): boolean;
  begin
    result := place <= length(t) andif t(place) = c;
    if result then place := place + 1 fi
  end takes;

  unit takes_minus: function: boolean;
  begin
    result := not takes('+') andif takes('-')
  end takes_minus;

  (* Takes the next digits, and tells where they start and how many they are. *)
  unit takes_digits: function(output first: integer): integer;
  begin
    first := place;
    while place <= length(t)
        andif digit_at(place) >= 0 and digit_at(place) <= 9 do
      place := place + 1
    od;
    result := place - first
  end takes_digits;

  unit digit_at: function(place: integer): integer;
  begin
    result := ord(t(place)) - ord('0')
  end digit_at;
begin
  t := trim(t);
  place := 1;
  is_negative := takes_minus
end Numeral;

(* It counts downward, since the least integer has no positive twin. *)
unit parsed_integer: Numeral function(output number: integer): boolean;
  var first, index, least: integer;
begin
  if takes_digits(first) = 0 orif place <= length(t) then return fi;
  least := ishft(1, 8 * intsize - 1);
  for index := first to length(t) do
    if number < (least + digit_at(index)) div 10 then return fi;
    number := 10 * number - digit_at(index)
  od;
  result := is_negative or number =/= least;
  if not is_negative then number := -number fi
end parsed_integer;

unit parsed_real: Numeral function(output number: real): boolean;
  const huge = 100000000;
  var exact: Decimal, first, whole, fraction, exponent, index: integer;

  unit takes_exponent: function: boolean;
    var first, index: integer, is_down: boolean;
  begin
    is_down := takes_minus;
    result := takes_digits(first) > 0;
    for index := first to place - 1 do
      exponent := imin(10 * exponent + digit_at(index), huge)
    od;
    if is_down then exponent := -exponent fi
  end takes_exponent;
begin
  whole := takes_digits(first);
  if takes('.') then fraction := takes_digits(index) fi;
  if (takes('e') orif takes('E')) andif not takes_exponent then return fi;
  if whole + fraction = 0 or place <= length(t) then return fi;
  exact := new Decimal;
  exponent := exponent + whole;
  for index := first to first + whole + fraction - 1 + sign(fraction) do
    if t(index) = '.' then repeat fi;
    exponent := exponent - 1;
    if exponent > upper(exact.digit) and t(index) =/= '0' then return fi;
    call exact.set(exponent, digit_at(index))
  od;
  number := exact.nearest_real;
  if is_negative then number := -number fi;
  result := is_finite(number)
end parsed_real;

unit is_integer: function(t: arrayof char): boolean;
  var number: integer;
begin
  result := parsed_integer(t, number)
end is_integer;

unit is_real: function(t: arrayof char): boolean;
  var number: real;
begin
  result := parsed_real(t, number)
end is_real;

unit to_integer: function(t: arrayof char): integer;
begin
  if not parsed_integer(t, result) then
    call reject("the text is not an integer that fits")
  fi
end to_integer;

unit to_real: function(t: arrayof char): real;
begin
  if not parsed_real(t, result) then
    call reject("the text is not a real that fits")
  fi
end to_real;
