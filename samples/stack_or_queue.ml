(* Abstract data types. One algorithm runs on either of two classes that have the same operations: only the
   prefix of its block differs. Taking from a stack searches depth first, and from a queue breadth first. *)
M: block
  Store: class
    var items: arrayof integer, front, back: integer;
    put: proc(item: integer);
    begin
      items(back) := item;
      back := back + 1
    end put;
    empty: function: boolean; begin result := front = back end empty;
  begin
    array items dim (0:99)
  end Store;

  Stack: Store class
    take: function: integer;
    begin
      back := back - 1;
      result := items(back)
    end take;
  begin
  end Stack;

  Queue: Store class
    take: function: integer;
    begin
      result := items(front);
      front := front + 1
    end take;
  begin
  end Queue;

  (* Node n has the children 2n and 2n + 1. The digits of the result are the nodes, as they are visited. *)
  tour: function(put: proc(integer); take: function: integer;
      empty: function: boolean): integer;
    var node: integer;
  begin
    call put(1);
    while not empty do
      node := take;
      result := 10 * result + node;
      if node < 4 then
        call put(2 * node);
        call put(2 * node + 1)
      fi
    od
  end tour;
begin
  Stack block begin print("depth first:", tour(put, take, empty)) end;
  Queue block begin print("breadth first:", tour(put, take, empty)) end
end M
