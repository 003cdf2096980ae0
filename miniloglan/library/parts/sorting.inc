(* The part of "collections" that sorts. Items of which neither comes before the other keep their
   order. *)
hidden Ranking;

(* The prefix of a procedure that sorts an array of any type. A merge sort puts its indices in
   order. *)
unit Ranking: class;
  var order, spare: arrayof integer;

  unit virtual ranks_before: function(one, other: integer): boolean;
  end ranks_before;

  unit rank: procedure(low, high: integer);
    var index: integer;
  begin
    array order dim (low:high);
    for index := low to high do order(index) := index od;
    spare := copy(order);
    call sort_range(low, high)
  end rank;

  unit sort_range: procedure(low, high: integer);
    var middle, left, right, index: integer;
  begin
    if low = high then return fi;
    middle := low + (high - low) div 2;
    call sort_range(low, middle);
    call sort_range(middle + 1, high);
    for index := low to middle do spare(index) := order(index) od;
    left, index := low;
    right := middle + 1;
    while left <= middle do
      if right <= high andif ranks_before(order(right), spare(left)) then
        order(index) := order(right);
        right := right + 1
      else
        order(index) := spare(left);
        left := left + 1
      fi;
      index := index + 1
    od
  end sort_range;
end Ranking;

unit sort: Ranking procedure(type T; items: arrayof T;
    function before(one, other: T): boolean);
  var old: arrayof T, index: integer;

  unit virtual ranks_before: function(one, other: integer): boolean;
  begin
    result := before(old(one), old(other))
  end ranks_before;
begin
  if items = none then return fi;
  old := copy(items);
  call rank(lower(old), upper(old));
  for index := lower(old) to upper(old) do items(index) := old(order(index)) od
end sort;

unit sort_integers: Ranking procedure(items: arrayof integer;
    function before(one, other: integer): boolean);
  var old: arrayof integer, index: integer;

  unit virtual ranks_before: function(one, other: integer): boolean;
  begin
    result := before(old(one), old(other))
  end ranks_before;
begin
  if items = none then return fi;
  old := copy(items);
  call rank(lower(old), upper(old));
  for index := lower(old) to upper(old) do items(index) := old(order(index)) od
end sort_integers;

unit sort_reals: Ranking procedure(items: arrayof real;
    function before(one, other: real): boolean);
  var old: arrayof real, index: integer;

  unit virtual ranks_before: function(one, other: integer): boolean;
  begin
    result := before(old(one), old(other))
  end ranks_before;
begin
  if items = none then return fi;
  old := copy(items);
  call rank(lower(old), upper(old));
  for index := lower(old) to upper(old) do items(index) := old(order(index)) od
end sort_reals;
