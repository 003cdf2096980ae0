(* SIMULATION: a module that it prefixes has processes in simulated time, lists and random drawing.

   The module's own statements are a process too, `mainprocess`. While it waits, it attaches each process in
   its turn, and that one detaches when its turn is over. So nothing here names `main`, and a simulation can
   stand anywhere: in a procedure, in a coroutine, in a process of another simulation.

   The lists are included, not inherited, so that a program may include "simset" as well. *)
unit SIMULATION: class;
  #include "lists.inc"
  #include "drawing.inc"

  signal deadlock, not_scheduled;
  var event_queue: event_tree, main_event, current_event: event_node,
      awaiting_end: boolean;
  hidden event_queue, main_event, current_event, awaiting_end;
  hidden event_tree, next_turn, rescheduling, activation;

  (* A process's place in the queue. *)
  unit event_node: class(owner: simprocess);
    var moment: real, scheduled, finished: boolean;
    var parent, earlier, later: event_node, rank: integer;
  end event_node;

  (* A treap. From left to right the nodes are in the order of their turns, which a heap could not keep for
     `before` and `after`. No node outranks its parent, and ranks are random, so the depth is logarithmic. *)
  unit event_tree: class;
    var root: event_node, now: real, seed: integer;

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

    unit insert_at: insertion procedure(moment: real; prior: boolean);
      var below: event_node;
    begin
      if moment > time then node.moment := moment else node.moment := time fi;
      below := root;
      while below =/= none do
        parent := below;
        on_the_left := node.moment < parent.moment
            or (prior and node.moment = parent.moment);
        if on_the_left then
          below := parent.earlier
        else
          below := parent.later
        fi
      od
    end insert_at;

    unit insert_before: insertion procedure(other: event_node);
    begin
      node.moment := other.moment;
      on_the_left := other.earlier = none;
      if on_the_left then
        parent := other
      else
        parent := latest(other.earlier)
      fi
    end insert_before;

    unit insert_after: insertion procedure(other: event_node);
    begin
      node.moment := other.moment;
      on_the_left := other.later =/= none;
      if on_the_left then
        parent := earliest(other.later)
      else
        parent := other
      fi
    end insert_after;
  end event_tree;

  unit simprocess: link coroutine;
    var own_event: event_node;

    unit idle: function: boolean;
    begin
      result := not own_event.scheduled
    end idle;

    unit terminated: function: boolean;
    begin
      result := own_event.finished
    end terminated;

    unit evtime: function: real;
    begin
      if idle then raise not_scheduled fi;
      result := own_event.moment
    end evtime;

    unit nextev: function: simprocess;
      var node: event_node;
    begin
      if idle then return fi;
      node := own_event;
      do
        node := event_queue.following(node);
        if node = none then exit fi;
        result := node.owner;
        if result =/= none then exit fi
      od
    end nextev;
  begin
    own_event := new event_node(this simprocess);
    return;
    inner;
    own_event.finished := true;
    call event_queue.remove(own_event);
  last_will:
    own_event.finished := true;
    call event_queue.remove(own_event)
  end simprocess;

  unit time: function: real; begin result := event_queue.now end time;

  unit current: function: simprocess;
  begin
    result := current_event.owner
  end current;

  unit mainprocess: function: simprocess;
  begin
    result := main_event.owner
  end mainprocess;

  (* Comes back when the caller is the first in the queue. *)
  unit next_turn: procedure;
  begin
    if current_event =/= main_event then
      if event_queue.earliest(event_queue.root) = current_event then
        event_queue.now := current_event.moment
      else
        detach
      fi;
      return
    fi;
    do
      current_event := event_queue.earliest(event_queue.root);
      if current_event = none then exit fi;
      if current = none then
        call event_queue.remove(current_event);
        repeat
      fi; (* it was killed *)
      event_queue.now := current_event.moment;
      if current_event = main_event then return fi;
      attach(current)
    od;
    current_event := main_event;
    call event_queue.insert_at(main_event, time, true);
    if not awaiting_end then raise deadlock fi
  end next_turn;

  (* The prefix of whatever moves a process in the queue. *)
  unit rescheduling: class(subject: simprocess);
  begin
    if subject =/= none andif not subject.terminated then
      inner;
      call next_turn
    fi
  end rescheduling;

  unit cancel: rescheduling procedure;
  begin
    call event_queue.remove(subject.own_event)
  end cancel;

  unit reactivate_at: rescheduling procedure(moment: real);
  begin
    call event_queue.insert_at(subject.own_event, moment, false)
  end reactivate_at;

  unit reactivate_prior: rescheduling procedure(moment: real);
  begin
    call event_queue.insert_at(subject.own_event, moment, true)
  end reactivate_prior;

  unit reactivate_before: rescheduling procedure(other: simprocess);
  begin
    if other = none orif other.idle then
      call event_queue.remove(subject.own_event)
    else
      if other =/= subject then
        call event_queue.insert_before(subject.own_event, other.own_event)
      fi
    fi
  end reactivate_before;

  unit reactivate_after: rescheduling procedure(other: simprocess);
  begin
    if other = none orif other.idle then
      call event_queue.remove(subject.own_event)
    else
      if other =/= subject then
        call event_queue.insert_after(subject.own_event, other.own_event)
      fi
    fi
  end reactivate_after;

  unit reactivate: procedure(subject: simprocess);
  begin
    call reactivate_prior(subject, time)
  end reactivate;

  unit reactivate_delay: procedure(subject: simprocess; delay: real);
  begin
    call reactivate_at(subject, time + delay)
  end reactivate_delay;

  (* The prefix of whatever leaves a scheduled process where it is. *)
  unit activation: class(subject: simprocess);
  begin
    if subject =/= none andif subject.idle then inner fi
  end activation;

  unit activate: activation procedure;
  begin
    call reactivate(subject)
  end activate;

  unit activate_at: activation procedure(moment: real);
  begin
    call reactivate_at(subject, moment)
  end activate_at;

  unit activate_prior: activation procedure(moment: real);
  begin
    call reactivate_prior(subject, moment)
  end activate_prior;

  unit activate_delay: activation procedure(delay: real);
  begin
    call reactivate_delay(subject, delay)
  end activate_delay;

  unit activate_before: activation procedure(other: simprocess);
  begin
    call reactivate_before(subject, other)
  end activate_before;

  unit activate_after: activation procedure(other: simprocess);
  begin
    call reactivate_after(subject, other)
  end activate_after;

  unit hold: procedure(delay: real);
  begin
    call reactivate_delay(current, delay)
  end hold;

  unit passivate: procedure; begin call cancel(current) end passivate;

  unit wait: procedure(list: head);
  begin
    call current.into(list);
    call passivate
  end wait;

  unit run: procedure;
  begin
    awaiting_end := true;
    call passivate;
    awaiting_end := false
  end run;
begin
  event_queue := new event_tree;
  main_event, current_event := new simprocess.own_event;
  call event_queue.insert_at(main_event, 0, true)
end SIMULATION;
