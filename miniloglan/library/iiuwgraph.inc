(* Predeclared: a program that names it needs no include. All its state is in the screen, where `screen/pen.py`
   and `devices.py` take its orders. A further member would hide a name of the program, so helpers are local. *)
unit IIUWGRAPH: class;
  unit gron: procedure(mode: integer); end;
  unit groff: procedure; end;
  unit pallet: procedure(number: integer); end;
  unit video: procedure(buffer: arrayof integer); begin call no_video_card end;
  unit hpage: procedure(a, b, c: integer); begin call no_video_card end;
  unit nocard: function: integer; begin call no_video_card end;

  unit cls: procedure; begin call screen_tell("cls") end;

  unit color: procedure(colour: integer);
  begin
    call screen_tell("color", colour)
  end color;

  unit border: procedure(colour: integer);
  begin
    call screen_tell("border", colour)
  end border;

  unit style: procedure(number: integer);
  begin
    call screen_tell("style", number)
  end style;

  unit pushxy: procedure; begin call screen_tell("pushxy") end;
  unit popxy: procedure; begin call screen_tell("popxy") end;
  unit move: procedure(x, y: integer); begin call screen_tell("move", x, y) end;
  unit inxpos: function: integer; begin result := screen_ask("inxpos") end;
  unit inypos: function: integer; begin result := screen_ask("inypos") end;

  unit point: procedure(x, y: integer);
  begin
    call screen_tell("point", x, y)
  end point;

  unit inpix: function(x, y: integer): integer;
  begin
    result := screen_ask("inpix", x, y)
  end inpix;

  unit draw: procedure(x, y: integer); begin call screen_tell("draw", x, y) end;
  unit hfill: procedure(x: integer); begin call screen_tell("hfill", x) end;
  unit vfill: procedure(y: integer); begin call screen_tell("vfill", y) end;

  unit patern: procedure(x1, y1, x2, y2, colour, fill: integer);
  begin
    call screen_tell("patern", x1, y1, x2, y2, colour, fill)
  end patern;

  unit cirb: procedure(x, y, width, height, start, finish, colour,
      fill: integer);
  begin
    call screen_tell("cirb", x, y, width, height, start, finish, colour, fill)
  end cirb;

  unit intens: procedure(count: integer; xs, ys: arrayof integer;
      colour, fill: integer);
    var pairs: arrayof integer, first_x, first_y, i: integer;
  begin
    first_x := lower(xs);
    first_y := lower(ys);
    count := imin(count, 30);
    if count < 1 then return fi;
    array pairs dim (0:2 * count - 1);
    for i := 0 to count - 1 do
      pairs(2 * i) := xs(first_x + i);
      pairs(2 * i + 1) := ys(first_y + i)
    od;
    call screen_tell("intens", colour, fill, pairs)
  end intens;

  unit getmap: function(x, y: integer): arrayof integer;
  begin
    array result dim (1:3);
    result(1) := screen_ask("getmap", x, y);
    result(2) := abs(x - screen_ask("inxpos"));
    result(3) := abs(y - screen_ask("inypos"))
  end getmap;

  unit putmap: procedure(map: arrayof integer);
  begin
    if map =/= none then call screen_tell("putmap", map(lower(map))) fi
  end putmap;

  unit ormap: procedure(map: arrayof integer);
  begin
    if map =/= none then call screen_tell("ormap", map(lower(map))) fi
  end ormap;

  unit xormap: procedure(map: arrayof integer);
  begin
    if map =/= none then call screen_tell("xormap", map(lower(map))) fi
  end xormap;

  unit hascii: procedure(code: integer);
  begin
    call screen_tell("hascii", code)
  end hascii;

  unit outstring: procedure(x, y: integer; words: string;
      colour, background: integer);
  begin
    call screen_tell("outstring", x, y, colour, background, unpack(words))
  end outstring;

  unit track: procedure(x, y, colour, unused, number: integer);
  begin
    call screen_tell("track", x, y, colour, number)
  end track;

  unit inkey: function: integer;
    const over = -1000;
    var is_shared: integer;
  begin
    if others_can_run then is_shared := 1 fi;
    result := screen_ask("inkey", is_shared);
    if result = over then call endrun fi;
    if result = 0 then call pass_turn fi
  end inkey;

  unit hfont: function(x, y, width, least, most, default, background, colour,
      cursor: integer): integer;
    const cell = 6, rub_out = 8, enter = 13;
    var key, sign, digits: integer;

    unit show: procedure(place, code: integer);
    begin
      if place < width then
        call screen_tell("text", x + cell * place, y, colour, background, code)
      fi
    end show;

    unit length: function: integer; begin result := digits + abs(sign) end;

    (* A digit that would make the number overflow is not taken. *)
    unit take: function(inout number: integer): boolean;
      var longer: integer;
    begin
      longer := 10 * number + key - ord('0');
      if key >= ord('0') and key <= ord('9') and longer >= 0
          and longer div 10 = number then
        number := longer;
        digits := digits + 1;
        result := true
      fi;
      if length = 0 and (key = ord('+') or key = ord('-')) then
        sign := ord('+') + 1 - key;
        result := true
      fi
    end take;
  begin
    do
      result, sign, digits := 0;
      call screen_tell("patern", x, y, x + cell * width, y + 11, background, 1);
      do
        call show(length, ord('_'));
        do
          key := inkey;
          if key =/= 0 then exit fi
        od;
        call show(length, ord(' '));
        if key = enter then exit fi;
        if key = rub_out then
          if digits = 0 then
            sign := 0
          else
            digits := digits - 1;
            result := result div 10
          fi
        else
          if length < width andif take(result) then
            call show(length - 1, key)
          fi
        fi
      od;
      if length = 0 then
        result := default;
        exit
      fi;
      if sign < 0 then result := -result fi;
      if digits > 0 and least <= result and result <= most then exit fi
    od
  end hfont;

  unit hfont8: function(operation, a, b, c: integer; name: string;
      d, e, f: integer): arrayof char;
    const cell = 6, rub_out = 8, enter = 13;

    unit next_key: function: integer;
    begin
      while result = 0 do result := inkey od
    end next_key;

    unit show: procedure(place, code: integer);
    begin
      call screen_tell("text", a + cell * place, b, c, d, code)
    end show;

    unit typed_line: function: arrayof char;
      var length, key: integer;

      unit resized: function(line: arrayof char; last: integer): arrayof char;
        var i: integer;
      begin
        array result dim (0:last);
        for i := 0 to length - 1 do result(i) := line(i) od
      end resized;
    begin
      array result dim (0:80);
      do
        call show(length, ord('_'));
        key := next_key;
        call show(length, ord(' '));
        if key = enter then exit fi;
        if key = rub_out then length := imax(0, length - 1) fi;
        if key >= ord(' ') and key =/= 127 then
          if length > upper(result) then
            result := resized(result, 2 * length)
          fi;
          result(length) := chr(key);
          call show(length, key);
          length := length + 1
        fi
      od;
      result := resized(result, length + 2)
    end typed_line;

    (* As C's `atoi`. The char holds the whole integer. *)
    unit number_at: function(line: arrayof char; at: integer): char;
      var number: integer, is_negative: boolean;
    begin
      while line(at) = ' ' do at := at + 1 od;
      is_negative := line(at) = '-';
      if is_negative or line(at) = '+' then at := at + 1 fi;
      while ord(line(at)) >= ord('0') and ord(line(at)) <= ord('9') do
        number := 10 * number + ord(line(at)) - ord('0');
        at := at + 1
      od;
      if is_negative then number := -number fi;
      result := chr(number)
    end number_at;

    unit typed_numbers: function(has_fraction: boolean): arrayof char;
      var line: arrayof char, at: integer;
    begin
      line := typed_line;
      array result dim (0:10);
      result(0) := number_at(line, 0);
      while ord(line(at)) =/= 0 and line(at) =/= '.' do at := at + 1 od;
      if has_fraction then result(1) := number_at(line, at + 1) fi
    end typed_numbers;

    unit typed_key: function: arrayof char;
    begin
      array result dim (0:10);
      call show(0, ord('_'));
      result(0) := chr(next_key);
      call show(0, imax(0, ord(result(0))))
    end typed_key;
  begin
    if operation >= 10 and operation <= 16 then call screen_tell("console") fi;
    case operation
      when 10: call screen_tell("cursor", a, b);
      when 11: call screen_tell("color", a);
      when 12: call screen_tell("border", a);
      when 13, 14, 15: call screen_tell("face", operation - 13);
      when 16: call screen_tell("cls");
      when 300: call screen_tell("numbers", a, b, d, e, c);
      when 301: call screen_tell("text", a, b, d, e, c);
      when 302: call screen_tell("numbers", a, b, e, f, c, d);
      when 303: call screen_tell("show_buffer", a, b, c, d);
      when 1000: call screen_tell("empty_buffer");
      when 1001: call screen_tell("extend_buffer", a);
      when 308: call screen_tell("image", a, b, unpack(name));
      when 309: call screen_tell("freemap", a);
      when 310: call screen_tell("line", a, b, c, d, e);
      when 311:
        call screen_tell("patern", a, b, c, d, f, 1);
        call screen_tell("patern", a, b, c, d, e, 0);
      when 312: call screen_tell("wipe", a, b, c, d);
      when -304: result := typed_line;
      when -305, -307: result := typed_numbers(operation = -307);
      when -306: result := typed_key;
      when 501, 502, 503: array result dim (0:2);
      when 504: array result dim (0:0)
    esac
  end hfont8;
end IIUWGRAPH;
