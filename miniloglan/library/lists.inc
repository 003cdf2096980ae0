(* Two-way lists, the attributes of SIMSET. A list is a ring through its head. *)
unit linkage: class;
  var next_in_ring, previous_in_ring: linkage;
  close next_in_ring, previous_in_ring;

  unit suc: function: link;
  begin
    if next_in_ring in link then result := next_in_ring fi
  end suc;

  unit pred: function: link;
  begin
    if previous_in_ring in link then result := previous_in_ring fi
  end pred;

  unit prev: function: linkage; begin result := previous_in_ring end prev;
end linkage;

unit link: linkage class;
  unit out: procedure;
  begin
    if next_in_ring =/= none then
      next_in_ring.previous_in_ring := previous_in_ring;
      previous_in_ring.next_in_ring := next_in_ring;
      next_in_ring := none;
      previous_in_ring := none
    fi
  end out;

  unit follow: procedure(other: linkage);
  begin
    call out;
    if other =/= none andif other.next_in_ring =/= none then
      previous_in_ring := other;
      next_in_ring := other.next_in_ring;
      next_in_ring.previous_in_ring := this link;
      other.next_in_ring := this link
    fi
  end follow;

  unit precede: procedure(other: linkage);
  begin
    call out;
    if other =/= none then call follow(other.previous_in_ring) fi
  end precede;

  unit into: procedure(list: head); begin call precede(list) end into;
end link;

unit head: linkage class;
  unit first: function: link; begin result := suc end first;

  unit last: function: link; begin result := pred end last;

  unit empty: function: boolean;
  begin
    result := next_in_ring = this head
  end empty;

  unit cardinal: function: integer;
    var member: link;
  begin
    member := first;
    while member =/= none do
      result := result + 1;
      member := member.suc
    od
  end cardinal;

  unit clear: procedure;
  begin
    while not empty do call first.out od
  end clear;
begin
  next_in_ring := this head;
  previous_in_ring := this head
end head;
