(* Predeclared, as IIUWGRAPH is. `screen/devices.py` takes its orders. *)
unit MOUSE: class;
  (* It gives false, and all 0, if a key comes first or the script says `wait`. *)
  unit getpress: function(output x, y, p, l, r, b: integer): boolean;
    const nothing_yet = 0, over = -1000;
    var click, is_shared: integer;
  begin
    do
      call screen_tell("claim_click");
      call pass_turn;
      if others_can_run then is_shared := 1 else is_shared := 0 fi;
      click := screen_ask("click", is_shared);
      if click = over then call endrun fi;
      if click =/= nothing_yet then exit fi
    od;
    result := click > 0;
    if result then
      b := click mod 4;
      x := click div 4 mod 1024;
      y := click div 4096
    fi
  end getpress;

  unit getrelease: function(output x, y, p, l, r, b: integer): boolean;
  begin
    result := getpress(x, y, p, l, r, b)
  end getrelease;

  unit status: procedure(output x, y, l, r: integer, c: boolean);
    const over = -1000;
    var is_shared: integer;
  begin
    call pass_turn;
    if others_can_run then is_shared := 1 fi;
    if screen_ask("status", is_shared) = over then call endrun fi;
    x := screen_ask("pointer", 0);
    y := screen_ask("pointer", 1)
  end status;

  unit setposition: procedure(x, y: integer);
  begin
    call screen_tell("setposition", x, y)
  end;

  (* The pointer is the browser's, and is never part of the picture. *)
  unit init: procedure(takes_clicks, takes_keys: integer); end;
  unit getmovement: procedure(takes_clicks, takes_keys: integer); end;
  unit showcursor: procedure; end;
  unit hidecursor: procedure; end;
  unit setwindow: procedure(left, right, top, bottom: integer); end;
  unit setmargins: procedure(left, right, top, bottom: integer); end;
  unit defcursor: procedure(kind, a, b: integer); end;
  unit setspeed: procedure(speed: integer); end;
  unit setthreshold: procedure(threshold: integer); end;
end MOUSE;
