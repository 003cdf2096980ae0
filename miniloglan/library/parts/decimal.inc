(* Exact conversion between reals and decimal digits, for "strings". *)
hidden Decimal;

(* A number that is not negative, with one digit for each power of ten. It can be doubled and halved
   without loss, and a real is an integer that has been doubled or halved. *)
unit Decimal: class;
  (* Every real, and every point halfway between two, ends within this many places. *)
  const reach = 18 * realsize * realsize;
  var digit: arrayof integer, lowest, highest: integer;

  (* Of digits below the last place, it matters only whether there are any. *)
  unit set: procedure(place, value: integer);
  begin
    if value = 0 then return fi;
    place := imax(place, -reach);
    digit(place) := value;
    lowest := imin(lowest, place);
    highest := imax(highest, place)
  end set;

  unit double: procedure;
    var place, carry: integer;
  begin
    for place := lowest to highest do
      carry := carry + 2 * digit(place);
      digit(place) := carry mod 10;
      carry := carry div 10
    od;
    call set(highest + 1, carry)
  end double;

  unit halve: procedure;
    var place, rest: integer;
  begin
    for place := highest downto lowest do
      rest := 10 * rest + digit(place);
      digit(place) := rest div 2;
      rest := rest mod 2
    od;
    call set(lowest - 1, 5 * rest);
    if highest > 0 and digit(highest) = 0 then highest := highest - 1 fi
  end halve;

  (* Drops the digits below a place. A tie goes to the even digit. *)
  unit round_at: procedure(last: integer);
    var place: integer, goes_up, breaks_tie: boolean;
  begin
    if last <= lowest then return fi;
    breaks_tie := digit(last) mod 2 = 1;
    for place := lowest to last - 2 do
      breaks_tie := breaks_tie or digit(place) > 0
    od;
    goes_up := digit(last - 1) > 5 or (digit(last - 1) = 5 and breaks_tie);
    for place := lowest to last - 1 do digit(place) := 0 od;
    if not goes_up then return fi;
    while digit(last) = 9 do
      digit(last) := 0;
      last := last + 1
    od;
    call set(last, digit(last) + 1)
  end round_at;

  unit whole_part: function: real;
    var place: integer;
  begin
    for place := highest downto 0 do result := 10 * result + digit(place) od
  end whole_part;

  (* Takes the bits of a finite real, one at a time. *)
  unit load: procedure(number: real);
    var exponent, count: integer;
  begin
    while number >= 1 do
      number := number / 2;
      exponent := exponent + 1
    od;
    while number > 0 do
      number := 2 * number;
      exponent := exponent - 1;
      call double;
      if number >= 1 then
        number := number - 1;
        digit(0) := digit(0) + 1
      fi
    od;
    for count := 1 to exponent do call double od;
    for count := 1 to -exponent do call halve od
  end load;

  (* Scales the number until its whole part has as many bits as a real, rounds it, and scales it
     back. *)
  unit nearest_real: function: real;
    var limit: real, exponent, least_exponent, count: integer;
  begin
    if lowest = 0 and whole_part = 0 then return fi;
    if realsize = 4 then
      limit := 16777216; (* 2 to the 24 *)
      least_exponent := -149
    else
      limit := 9007199254740992.0; (* 2 to the 53 *)
      least_exponent := -1074
    fi;
    while whole_part >= limit do
      call halve;
      exponent := exponent + 1
    od;
    while whole_part < limit / 2 and exponent > least_exponent do
      call double;
      exponent := exponent - 1
    od;
    call round_at(0);
    result := whole_part;
    for count := 1 to exponent do result := 2 * result od;
    for count := 1 to -exponent do result := result / 2 od
  end nearest_real;
begin
  array digit dim (-reach:reach + 1)
end Decimal;
