(* The part of SIMULATION that keeps its events in order. *)

(* A process's place in the queue. Its time is `moment + residue`, as `add_exactly` has it. *)
unit event_node: class(owner: simprocess);
  var moment, residue: real, scheduled, is_waiting, finished: boolean;
  var parent, earlier, later: event_node, rank: integer;

  (* The part of the present time that `time` leaves out. *)
  unit present_residue: function: real;
  begin
    result := event_queue.now_residue
  end present_residue;
end event_node;

(* A treap. From left to right the nodes are in the order of their turns, which a heap could not
   keep for `before` and `after`. No node outranks its parent, and ranks are random, so the depth is
   logarithmic. *)
unit event_tree: class;
  var root: event_node, now, now_residue: real, seed: integer;

  unit advance_to: procedure(node: event_node);
  begin
    now := node.moment;
    now_residue := node.residue
  end advance_to;

  unit earliest: function(node: event_node): event_node;
  begin
    result := node;
    while result =/= none do
      if result.earlier = none then exit fi;
      result := result.earlier
    od
  end earliest;

  unit latest: function(node: event_node): event_node;
  begin
    result := node;
    while result.later =/= none do result := result.later od
  end latest;

  unit following: function(node: event_node): event_node;
  begin
    if node.later =/= none then
      result := earliest(node.later);
      return
    fi;
    result := node.parent;
    while result =/= none do
      if result.earlier = node then exit fi;
      node := result;
      result := node.parent
    od
  end following;

  unit replace: procedure(old, heir: event_node);
  begin
    if heir =/= none then heir.parent := old.parent fi;
    if old = root then
      root := heir
    else
      if old.parent.earlier = old then
        old.parent.earlier := heir
      else
        old.parent.later := heir
      fi
    fi
  end replace;

  (* A rotation: the node takes its parent's place, and the order stays. *)
  unit lift: procedure(node: event_node);
    var parent, moved: event_node;
  begin
    parent := node.parent;
    call replace(parent, node);
    if parent.earlier = node then
      moved, parent.earlier := node.later;
      node.later := parent
    else
      moved, parent.later := node.earlier;
      node.earlier := parent
    fi;
    if moved =/= none then moved.parent := parent fi;
    parent.parent := node
  end lift;

  unit remove: procedure(node: event_node);
  begin
    if not node.scheduled then return fi;
    while node.earlier =/= none and node.later =/= none do
      if node.earlier.rank > node.later.rank then
        call lift(node.earlier)
      else
        call lift(node.later)
      fi
    od;
    if node.earlier = none then
      call replace(node, node.later)
    else
      call replace(node, node.earlier)
    fi;
    node.parent, node.earlier, node.later := none;
    node.scheduled := false
  end remove;

  (* The prefixed procedure says under which parent, and on which side, the node is to be a leaf. *)
  unit insertion: class(node: event_node);
    var parent: event_node, on_the_left: boolean;
  begin
    call remove(node);
    inner;
    if parent = none then
      root := node
    else
      if on_the_left then parent.earlier := node else parent.later := node fi
    fi;
    node.parent := parent;
    node.scheduled := true;
    node.rank := random_bits(seed);
    while node =/= root do
      if node.rank <= node.parent.rank then exit fi;
      call lift(node)
    od
  end insertion;

  (* The prefixed procedure may move the node's time on from the present. *)
  unit timed_insertion: insertion class;
    var below: event_node, is_prior: boolean;
  begin
    node.moment := now;
    node.residue := now_residue;
    inner;
    below := root;
    while below =/= none do
      parent := below;
      if node.moment =/= parent.moment then
        on_the_left := node.moment < parent.moment
      else
        on_the_left := node.residue < parent.residue
            or (is_prior and node.residue = parent.residue)
      fi;
      if on_the_left then below := parent.earlier else below := parent.later fi
    od
  end timed_insertion;

  (* 0.1 + 0.2 is not quite 0.3. So the node ties with events that a real cannot tell from it, if they
     are later by a mere trace of the delay. *)
  unit insert_delayed: timed_insertion procedure(delay: real);
    const trace = 1 / 16384;
    var bound: real;
  begin
    if not delay > 0 then exit fi;
    call add_exactly(node.moment, node.residue, delay);
    bound := node.residue + trace * delay;
    below := root;
    while below =/= none do
      if node.moment < below.moment
          or (node.moment = below.moment and bound < below.residue) then
        below := below.earlier
      else
        if below.moment = node.moment and below.residue > node.residue then
          node.residue := below.residue
        fi;
        below := below.later
      fi
    od
  end insert_delayed;

  (* A real cannot tell apart the times that round to it. So the node takes that of the first or the
     last event among them, and stands before or after them all. *)
  unit insert_at: timed_insertion procedure(moment: real; prior: boolean);
  begin
    is_prior := prior;
    if not moment > now then exit fi;
    node.moment := moment;
    node.residue := 0;
    below := root;
    while below =/= none do
      if below.moment = moment then node.residue := below.residue fi;
      if moment < below.moment or (prior and moment = below.moment) then
        below := below.earlier
      else
        below := below.later
      fi
    od
  end insert_at;

  unit insert_before: insertion procedure(other: event_node);
  begin
    node.moment := other.moment;
    node.residue := other.residue;
    on_the_left := other.earlier = none;
    if on_the_left then parent := other else parent := latest(other.earlier) fi
  end insert_before;

  unit insert_after: insertion procedure(other: event_node);
  begin
    node.moment := other.moment;
    node.residue := other.residue;
    on_the_left := other.later =/= none;
    if on_the_left then parent := earliest(other.later) else parent := other fi
  end insert_after;
end event_tree;
