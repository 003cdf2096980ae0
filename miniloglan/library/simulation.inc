(* SIMULATION: a module that it prefixes has processes in simulated time, lists and random drawing.

   The module's own statements are a process too, `mainprocess`. While it waits, it attaches each
   process in its turn, and that one comes back when its turn is over. So nothing here names `main`,
   and a simulation can stand anywhere: in a procedure, in a coroutine, in a process of another
   simulation.

   A turn may end in a coroutine that the process has attached, where `detach` would only go back to
   the process. So both sides use `exchange(p)`, which goes to the attacher of p and makes the
   running coroutine its attacher. *)
#include "simset"
#include "arithmetic"

unit SIMULATION: SIMSET class;
  #include "drawing"

  signal deadlock, not_scheduled;
  var event_queue: event_tree, main_event, current_event: event_node,
      awaiting_end: boolean;
  hidden event_queue, main_event, current_event, awaiting_end;
  hidden event_tree, next_turn, rescheduling, activation;

  #include "parts/events.inc"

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
    var own: event_node;
  begin
    if current_event =/= main_event then
      own := current_event;
      if event_queue.earliest(event_queue.root) = own then
        call event_queue.advance_to(own);
        return
      fi;
      own.is_waiting := true;
      call exchange(own.owner);
      own.is_waiting := false;
      if current_event =/= own then
        call reject(
            "this was attached while it waited for its turn in the simulation")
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
      call event_queue.advance_to(current_event);
      if current_event = main_event then return fi;
      if current_event.is_waiting then
        call exchange(current)
      else
        attach(current)
      fi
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
    if moment =/= moment then call reject("this time is not a number") fi;
    call event_queue.insert_at(subject.own_event, moment, false)
  end reactivate_at;

  unit reactivate_prior: rescheduling procedure(moment: real);
  begin
    if moment =/= moment then call reject("this time is not a number") fi;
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

  unit reactivate_delay: rescheduling procedure(delay: real);
  begin
    if delay =/= delay then call reject("this delay is not a number") fi;
    call event_queue.insert_delayed(subject.own_event, delay)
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
