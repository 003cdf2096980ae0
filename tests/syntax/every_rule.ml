(* Every rule of Mini-LOGLAN's grammar, as `loglan fmt` lays it out. *)
Main: block
  const size = 3, half = size / 2, greeting = "say ""hello""";
  var i, total: integer, grid: arrayof arrayof real, done: boolean;

  Twice: class;
    var turn: integer; (* of the loop around `inner` *)
  begin
    for turn := 1 to 2 do inner od
  end Twice;

  add: Twice proc(input amount: integer; output sum: integer);
  begin
    sum := sum + amount
  end add;

  square: function(x: real): real; begin result := x * x end square;

  apply: proc(f: function(real): real; p: proc(input integer; output integer);
      q: proc(proc; function));
  begin
    call p(entier(f(half)), total)
  end apply;

  ignore: proc(p: proc; f: function: string); begin end;
begin
  array grid dim (1:size);
  for i := size downto 1 do
    array grid(i) dim (-1:+1);
    grid(i, -1) := -(i + 1.5e-3) * 2
  od;
  while not done and (total < 10 or total <> 12 and total mod 2 =/= 0)
      and total div 7 <= upper(grid) do
    call apply(square, add, ignore);
    done := true
  od;
  1: Twice block
  begin
    if turn = 1 then
      2: new Twice;
      print(greeting, total, grid(1, -1), false)
    else
      (* Nothing is read. *)
      if total > 100 then read(i, grid(1, 0)) fi;
      if total >= 1000 then error fi
    fi
  end 1
end Main.
