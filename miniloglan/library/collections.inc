(* Collections. A formal type is a class or an array type, so a number goes in a box. *)
#include "parts/sorting.inc"
#include "parts/maps.inc"

unit IntegerBox: class(value: integer); end IntegerBox;

unit RealBox: class(value: real); end RealBox;

(* Items in a row, counted from 1. They stand in `cells`, after the `skipped` ones that a queue has
   given up. *)
unit Collection: class(type T);
  var cells: arrayof T, skipped, used: integer;
  close cells, skipped, used, cell_of, extend, shorten;

  unit size: function: integer; begin result := used end size;

  unit empty: function: boolean; begin result := used = 0 end empty;

  unit at: function(place: integer): T;
  begin
    result := cells(cell_of(place))
  end at;

  unit first: function: T; begin result := at(1) end first;

  unit clear: procedure;
  begin
    array cells dim (1:4);
    skipped, used := 0
  end clear;

  unit to_array: function: arrayof T;
    var place: integer;
  begin
    if empty then return fi;
    array result dim (1:used);
    for place := 1 to used do result(place) := at(place) od
  end to_array;

  unit cell_of: function(place: integer): integer;
  begin
    if place < 1 or place > used then
      if empty then call reject("the collection is empty") fi;
      call reject("the collection has no such position")
    fi;
    result := skipped + place
  end cell_of;

  (* The room is doubled when it runs out, so an item is moved a constant number of times on
     average. *)
  unit extend: procedure(item: T);
    var old: arrayof T, place: integer;
  begin
    if skipped + used = upper(cells) then
      old := cells;
      array cells dim (1:2 * used + 4);
      for place := 1 to used do cells(place) := old(skipped + place) od;
      skipped := 0
    fi;
    used := used + 1;
    cells(skipped + used) := item
  end extend;

  unit shorten: function: T;
  begin
    result := at(used);
    cells(skipped + used) := none;
    used := used - 1
  end shorten;
begin
  call clear
end Collection;

(* The statements of a block that this prefixes run for each item in turn. Its names cover the
   program's in that block, so they are not short ones. *)
unit each_item: class(type item_type; walked_items: Collection);
  var item: item_type, item_number: integer;
begin
  while item_number < walked_items.size do
    item_number := item_number + 1;
    item := walked_items.at(item_number);
    inner
  od
end each_item;

unit Vector: Collection class;
  hidden cells, skipped, used, cell_of, extend, shorten;

  unit push: procedure(item: T); begin call extend(item) end push;

  unit pop: function: T; begin result := shorten end pop;

  unit last: function: T; begin result := at(used) end last;

  unit set: procedure(place: integer; item: T);
  begin
    cells(cell_of(place)) := item
  end set;

  unit insert: procedure(place: integer; item: T);
    var later: integer;
  begin
    if place < 1 or place > used + 1 then
      call reject("the collection has no such position")
    fi;
    call extend(none);
    for later := used downto place + 1 do cells(later) := cells(later - 1) od;
    cells(place) := item
  end insert;

  unit remove: procedure(place: integer);
    var later: integer;
  begin
    for later := cell_of(place) + 1 to used do
      cells(later - 1) := cells(later)
    od;
    cells(used) := none;
    used := used - 1
  end remove;

  unit sort_by: procedure(function before(one, other: T): boolean);
    var sorted: arrayof T, place: integer;
  begin
    sorted := to_array;
    call sort(T, sorted, before);
    for place := 1 to used do cells(place) := sorted(place) od
  end sort_by;
end Vector;

unit Queue: Collection class;
  hidden cells, skipped, used, cell_of, extend, shorten;

  unit push: procedure(item: T); begin call extend(item) end push;

  unit pop: function: T;
  begin
    result := first;
    skipped := skipped + 1;
    used := used - 1;
    cells(skipped) := none
  end pop;
end Queue;

(* A binary heap: no item comes before the one at half its position. *)
unit PriorityQueue: Collection class(function before(one, other: T): boolean);
  hidden cells, skipped, used, cell_of, extend, shorten;

  unit push: procedure(item: T);
    var hole: integer;
  begin
    call extend(item);
    hole := used;
    while hole > 1 andif before(item, cells(hole div 2)) do
      cells(hole) := cells(hole div 2);
      hole := hole div 2
    od;
    cells(hole) := item
  end push;

  unit pop: function: T;
    var sinking: T, hole, child: integer;
  begin
    result := first;
    sinking := shorten;
    if empty then return fi;
    hole := 1;
    while hole <= used div 2 do
      child := 2 * hole;
      if child < used andif before(cells(child + 1), cells(child)) then
        child := child + 1
      fi;
      if not before(cells(child), sinking) then exit fi;
      cells(hole) := cells(child);
      hole := child
    od;
    cells(hole) := sinking
  end pop;
end PriorityQueue;
