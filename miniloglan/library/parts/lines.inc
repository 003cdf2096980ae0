(* The part of "strings" that reads and writes. A file that is none stands for standard input or
   output. *)
hidden next_char;

(* False at the end of the input. *)
unit next_char: function(source: file; output c: char): boolean;
begin
  if source = none then
    read(c);
    result := ord(c) >= 0
  else
    result := not eof(source);
    if result then read(source, c) fi
  fi
end next_char;

unit read_line_from: function(source: file): arrayof char;
  const line_feed = 10;
  var line: Buffer, c: char;
begin
  line := new Buffer;
  while next_char(source, c) andif ord(c) =/= line_feed do
    call line.add_char(c)
  od;
  result := line.contents
end read_line_from;

(* It takes the blank that ends the word too. *)
unit read_word_from: function(source: file): arrayof char;
  const longest_on_stack = 40;
  var c: char;

  (* Each call keeps one char until the word's length is known, so a short word leaves no garbage. *)
  unit word_from: function(own: char; place: integer): arrayof char;
    var next: char;
  begin
    if place = longest_on_stack then
      result := long_word(place)
    else
      if next_char(source, next) andif not is_blank(next) then
        result := word_from(next, place + 1)
      else
        array result dim (1:place)
      fi
    fi;
    result(place) := own
  end word_from;

  unit long_word: function(kept: integer): arrayof char;
    var word: Buffer, next: char;
  begin
    word := new Buffer;
    while word.size < kept do call word.add_char(' ') od;
    while next_char(source, next) andif not is_blank(next) do
      call word.add_char(next)
    od;
    result := word.contents
  end long_word;
begin
  while next_char(source, c) do
    if not is_blank(c) then
      result := word_from(c, 1);
      return
    fi
  od
end read_word_from;

unit write_text_to: procedure(target: file; t: arrayof char);
  var place: integer;
begin
  for place := 1 to length(t) do
    if target = none then
      write(char_at(t, place))
    else
      write(target, char_at(t, place))
    fi
  od
end write_text_to;

unit read_line: function: arrayof char;
begin
  result := read_line_from(none)
end read_line;

unit read_word: function: arrayof char;
begin
  result := read_word_from(none)
end read_word;

unit write_text: procedure(t: arrayof char);
begin
  call write_text_to(none, t)
end write_text;
