(* The program's arguments, and its end. *)
#include "strings"

unit argument_count: function: integer;
begin
  result := arguments_given
end argument_count;

unit argument: function(number: integer): arrayof char;
  var given: Buffer;
begin
  if number < 1 or number > argument_count then
    call reject("the program has no argument of this number")
  fi;
  given := new Buffer;
  while argument_byte(number, given.size) =/= 0 do
    call given.add_char(chr(argument_byte(number, given.size)))
  od;
  result := given.contents
end argument;

(* Ends the program. A message that is not empty is a line on standard error. *)
unit quit: procedure(status: integer; message: arrayof char);
  const line_feed = 10;
  var line: Buffer;
begin
  if status < 0 or status > 255 then
    call reject("an exit status is from 0 to 255")
  fi;
  line := new Buffer;
  call line.add(message);
  if message =/= none then call line.add_char(chr(line_feed)) fi;
  call end_with(status, line.contents)
end quit;
