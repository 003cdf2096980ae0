(* Texts. A text is an `arrayof char` with any bounds, and the empty text is none. Positions count
   bytes, from 1. No function changes the text that it is given. *)
#include "parts/numerals.inc"
#include "parts/lines.inc"
hidden is_blank, shifted, Pattern, Cutting;

unit length: function(t: arrayof char): integer;
begin
  if t =/= none then result := upper(t) - lower(t) + 1 fi
end length;

unit char_at: function(t: arrayof char; place: integer): char;
begin
  if place < 1 or place > length(t) then
    call reject("the text has no such position")
  fi;
  result := t(lower(t) + place - 1)
end char_at;

(* As many of those positions as the text has. *)
unit part: function(t: arrayof char; first, last: integer): arrayof char;
  var place: integer;
begin
  first := imax(first, 1);
  last := imin(last, length(t));
  if first > last then return fi;
  array result dim (1:last - first + 1);
  for place := 1 to last - first + 1 do
    result(place) := t(lower(t) + first - 2 + place)
  od
end part;

(* A text that grows at its end. *)
unit Buffer: class;
  var room: arrayof char, used: integer;
  hidden close room, used, grow;

  unit size: function: integer; begin result := used end size;

  unit contents: function: arrayof char;
  begin
    result := part(room, 1, used)
  end contents;

  unit clear: procedure; begin used := 0 end clear;

  unit add_char: procedure(c: char);
  begin
    if used = upper(room) then call grow fi;
    used := used + 1;
    room(used) := c
  end add_char;

  unit add: procedure(t: arrayof char);
    var place: integer;
  begin
    for place := 0 to length(t) - 1 do call add_char(t(lower(t) + place)) od
  end add;

  unit add_string: procedure(s: string);
  begin
    call add(unpack(s))
  end add_string;

  unit grow: procedure;
    var old: arrayof char, place: integer;
  begin
    old := room;
    array room dim (1:2 * used);
    for place := 1 to used do room(place) := old(place) od
  end grow;
begin
  array room dim (1:16)
end Buffer;

unit join: function(left, right: arrayof char): arrayof char;
  var joined: Buffer;
begin
  joined := new Buffer;
  call joined.add(left);
  call joined.add(right);
  result := joined.contents
end join;

unit join_all: function(texts: arrayof arrayof char;
    separator: arrayof char): arrayof char;
  var joined: Buffer, index: integer;
begin
  if texts = none then return fi;
  joined := new Buffer;
  for index := lower(texts) to upper(texts) do
    if index > lower(texts) then call joined.add(separator) fi;
    call joined.add(texts(index))
  od;
  result := joined.contents
end join_all;

(* Comparing *)

(* -1, 0 or 1. The order of bytes is, for UTF-8, that of the code points. *)
unit compare: function(left, right: arrayof char): integer;
  var place: integer;
begin
  for place := 0 to imin(length(left), length(right)) - 1 do
    result := sign(ord(left(lower(left) + place))
        - ord(right(lower(right) + place)));
    if result =/= 0 then return fi
  od;
  result := sign(length(left) - length(right))
end compare;

unit equal: function(left, right: arrayof char): boolean;
  var place: integer;
begin
  if length(left) =/= length(right) then return fi;
  for place := 0 to length(left) - 1 do
    if left(lower(left) + place) =/= right(lower(right) + place) then return fi
  od;
  result := true
end equal;

unit precedes: function(left, right: arrayof char): boolean;
begin
  result := compare(left, right) < 0
end precedes;

unit starts_with: function(t, start: arrayof char): boolean;
begin
  result := equal(part(t, 1, length(start)), start)
end starts_with;

unit ends_with: function(t, ending: arrayof char): boolean;
begin
  result := equal(part(t, length(t) - length(ending) + 1, length(t)), ending)
end ends_with;

(* By the method of Fowler, Noll and Vo. *)
unit text_hash: function(t: arrayof char): integer;
  var place: integer;
begin
  result := -2128831035;
  for place := 0 to length(t) - 1 do
    result := xor(result, ord(t(lower(t) + place))) * 16777619
  od
end text_hash;

(* Searching *)

(* By the method of Knuth, Morris and Pratt, which never goes back in the text. `border(n)` is how
   much is still matched when what follows a match of n bytes does not fit. *)
unit Pattern: class(wanted: arrayof char);
  var border: arrayof integer, count: integer;

  unit extended: function(matched: integer; next: char): integer;
  begin
    while matched > 0 andif char_at(wanted, matched + 1) =/= next do
      matched := border(matched)
    od;
    if char_at(wanted, matched + 1) = next then result := matched + 1 fi
  end extended;

  unit first_in: function(t: arrayof char; from: integer): integer;
    var place, matched: integer;
  begin
    place := imax(from, 1);
    while matched < length(wanted) and place <= length(t) do
      matched := extended(matched, char_at(t, place));
      place := place + 1
    od;
    if matched = length(wanted) and place - 1 <= length(t) then
      result := place - matched
    fi
  end first_in;
begin
  array border dim (0:length(wanted));
  for count := 2 to length(wanted) do
    border(count) := extended(border(count - 1), char_at(wanted, count))
  od
end Pattern;

(* The first position, from `from` on, at which `wanted` stands; or 0. *)
unit find: function(t, wanted: arrayof char; from: integer): integer;
begin
  if length(wanted) <= length(t) then
    result := new Pattern(wanted).first_in(t, from)
  fi
end find;

unit replace: function(t, old, substitute: arrayof char): arrayof char;
begin
  if old = none then call reject("`replace` cannot replace the empty text") fi;
  result := join_all(split(t, old), substitute)
end replace;

(* Case and blanks. Only those of ASCII count, so the bytes of any other character stay as they
   are. *)

unit shifted: function(t: arrayof char; first, last: char;
    distance: integer): arrayof char;
  var place, code: integer;
begin
  result := part(t, 1, length(t));
  for place := 1 to length(result) do
    code := ord(result(place));
    if code >= ord(first) and code <= ord(last) then
      result(place) := chr(code + distance)
    fi
  od
end shifted;

unit upper_case: function(t: arrayof char): arrayof char;
begin
  result := shifted(t, 'a', 'z', ord('A') - ord('a'))
end upper_case;

unit lower_case: function(t: arrayof char): arrayof char;
begin
  result := shifted(t, 'A', 'Z', ord('a') - ord('A'))
end lower_case;

unit is_blank: function(c: char): boolean;
  const tab = 9, carriage_return = 13;
begin
  result := c = ' ' or (ord(c) >= tab and ord(c) <= carriage_return)
end is_blank;

unit trim: function(t: arrayof char): arrayof char;
  var first, last: integer;
begin
  first := 1;
  last := length(t);
  while first <= last andif is_blank(char_at(t, first)) do
    first := first + 1
  od;
  while first <= last andif is_blank(char_at(t, last)) do last := last - 1 od;
  result := part(t, first, last)
end trim;

(* Splitting *)

(* The prefix of a function that cuts a text up. Its statements run twice: to count the pieces, and
   to keep them. *)
unit Cutting: class(t: arrayof char);
  var pieces: arrayof arrayof char, count: integer;

  unit cut: procedure(first, last: integer);
  begin
    count := count + 1;
    if pieces =/= none then pieces(count) := part(t, first, last) fi
  end cut;
begin
  do
    inner;
    if count = 0 or pieces =/= none then exit fi;
    array pieces dim (1:count);
    count := 0
  od
end Cutting;

unit split: Cutting function(separator: arrayof char): arrayof arrayof char;
  var sought: Pattern, first, found: integer;
begin
  if separator = none then
    call reject("`split` needs a separator that is not empty")
  fi;
  sought := new Pattern(separator);
  first := 1;
  do
    found := sought.first_in(t, first);
    if found = 0 then exit fi;
    call cut(first, found - 1);
    first := found + length(separator)
  od;
  call cut(first, length(t));
  result := pieces
end split;

unit split_words: Cutting function: arrayof arrayof char;
  var first, place: integer;
begin
  first := 1;
  for place := 1 to length(t) + 1 do
    if place > length(t) orif is_blank(char_at(t, place)) then
      if first < place then call cut(first, place - 1) fi;
      first := place + 1
    fi
  od;
  result := pieces
end split_words;

(* In UTF-8, a byte from 128 to 191 continues a character. *)
unit split_characters: Cutting function: arrayof arrayof char;
  var first, last: integer;
begin
  first := 1;
  for last := 1 to length(t) do
    if last = length(t) orif ord(char_at(t, last + 1)) div 64 =/= 2 then
      call cut(first, last);
      first := last + 1
    fi
  od;
  result := pieces
end split_characters;
