(* More drawings, and the means to measure a simulation. Those that Simula has take its
   parameters. *)
#include "simulation"
#include "drawing"
#include "arithmetic"
hidden first_above, check_distribution;

(* The first index whose element is above the value, or else the one after the last. *)
unit first_above: function(ascending: arrayof real; value: real): integer;
begin
  result := lower(ascending);
  while result <= upper(ascending) andif ascending(result) <= value do
    result := result + 1
  od
end first_above;

unit check_distribution: procedure(cumulative: arrayof real);
  const rounding = 0.0001;
  var index: integer, before: real;
begin
  for index := lower(cumulative) to upper(cumulative) do
    if not (before <= cumulative(index)
        and cumulative(index) <= 1 + rounding) then
      call reject("a distribution function rises, and stays from 0 to 1")
    fi;
    before := cumulative(index)
  od
end check_distribution;

unit discrete: function(cumulative: arrayof real; inout seed: integer): integer;
begin
  call check_distribution(cumulative);
  result := first_above(cumulative, random_fraction(seed))
end discrete;

unit linear: function(cumulative, values: arrayof real;
    inout seed: integer): real;
  var chosen, share: real, index, shift: integer;
begin
  call check_distribution(cumulative);
  shift := lower(values) - lower(cumulative);
  if upper(values) - upper(cumulative) =/= shift then
    call reject("`linear` needs two arrays of one length")
  fi;
  if cumulative(lower(cumulative)) =/= 0
      or cumulative(upper(cumulative)) =/= 1 then
    call reject("`linear` needs a distribution function that goes from 0 to 1")
  fi;
  for index := lower(values) + 1 to upper(values) do
    if not values(index - 1) <= values(index) then
      call reject("`linear` needs values that rise")
    fi
  od;
  chosen := random_fraction(seed);
  index := first_above(cumulative, chosen) - 1;
  share := (chosen - cumulative(index))
      / (cumulative(index + 1) - cumulative(index));
  result := values(index + shift)
      + share * (values(index + shift + 1) - values(index + shift))
end linear;

(* The sum of that many exponential phases. As in Simula, a fraction of a phase is that share of one
   more. *)
unit erlang: function(rate, phases: real; inout seed: integer): real;
  var phase: integer, residue: real;
begin
  if not (rate > 0 and phases > 0) orif entier(phases) < 0 then
    call reject(
        "`erlang` needs a rate above 0, and a number of phases above 0 that fits an integer")
  fi;
  for phase := 1 to entier(phases) do
    call add_exactly(result, residue, negexp(1, seed))
  od;
  if phases > entier(phases) then
    result := result + (phases - entier(phases)) * negexp(1, seed)
  fi;
  result := result / phases / rate
end erlang;

unit histo: procedure(counts, limits: arrayof real; value, weight: real);
  var index: integer;
begin
  if upper(counts) - lower(counts) =/= upper(limits) - lower(limits) + 1 then
    call reject("`histo` needs one count more than there are limits")
  fi;
  index := lower(limits);
  while index <= upper(limits) andif value > limits(index) do
    index := index + 1
  od;
  index := index - lower(limits) + lower(counts);
  counts(index) := counts(index) + weight
end histo;

(* The mean and the squares about it are kept up to date by Welford's method, in twice a real's
   precision. *)
unit Tally: class;
  var seen: integer, average, average_residue, squares, squares_residue, lowest,
      highest: real;
  hidden close seen, average, average_residue, squares, squares_residue, lowest,
      highest;

  unit add: procedure(value: real);
    var distance: real;
  begin
    seen := seen + 1;
    if seen = 1 or value < lowest then lowest := value fi;
    if seen = 1 or value > highest then highest := value fi;
    distance := (value - average) - average_residue;
    call add_exactly(average, average_residue, distance / seen);
    call add_exactly(squares, squares_residue,
        distance * ((value - average) - average_residue));
    call noted(value)
  end add;

  unit virtual noted: procedure(value: real); end noted;

  unit count: function: integer; begin result := seen end count;

  unit mean: function: real; begin result := average end mean;

  unit variance: function: real;
  begin
    if seen > 1 then result := squares / (seen - 1) fi
  end variance;

  unit deviation: function: real; begin result := sqrt(variance) end deviation;

  unit least: function: real; begin result := lowest end least;

  unit greatest: function: real; begin result := highest end greatest;
end Tally;

(* Cells of one width from `low` up to `high`. Cell 0 has what is below them, and cell `cells + 1`
   the rest. *)
unit Histogram: Tally class(low, high: real; cells: integer);
  var counts: arrayof integer;
  hidden close counts;

  unit virtual noted: procedure(value: real);
    var cell: integer;
  begin
    if value >= high then cell := cells + 1 fi;
    if low <= value and value < high then
      cell := imin(cells, 1 + entier((value - low) * cells / (high - low)))
    fi;
    counts(cell) := counts(cell) + 1
  end noted;

  unit count_in: function(cell: integer): integer;
  begin
    result := counts(cell)
  end count_in;

  unit show: procedure;
    const longest_bar = 40;
    var cell, most, mark: integer;
  begin
    most := 1;
    for cell := 0 to cells + 1 do most := imax(most, counts(cell)) od;
    for cell := 0 to cells + 1 do
      if cell = 0 then
        write("below", low:12:3)
      else
        write("from ", low + (high - low) * (cell - 1) / cells:12:3)
      fi;
      write(counts(cell):11, " ");
      for mark := 1 to round(counts(cell) / most * longest_bar) do
        write('*')
      od;
      writeln
    od
  end show;
begin
  if not (low < high and is_finite(high - low) and cells > 0) then
    call reject(
        "a histogram needs finite bounds with low < high, and a cell at least")
  fi;
  array counts dim (0:cells + 1)
end Histogram;

(* STATISTICS: a SIMULATION with the tools that need its clock or its processes. *)
unit STATISTICS: SIMULATION class;
  unit accum: procedure(inout integral, last_time, level: real;
      input change: real);
  begin
    integral := integral + level * (time - last_time);
    last_time := time;
    level := level + change
  end accum;

  unit Stopwatch: class;
    var moment, residue: real;
    hidden close moment, residue;

    unit restart: procedure;
    begin
      moment := time;
      residue := mainprocess.own_event.present_residue
    end restart;

    unit elapsed: function: real;
    begin
      result := (time - moment)
          + (mainprocess.own_event.present_residue - residue)
    end elapsed;
  begin
    call restart
  end Stopwatch;

  (* A unit that is released goes straight to the first who waits, so no newcomer can take it. *)
  unit Resource: class(capacity: integer);
    var taken_units: integer, line: head;
    hidden close taken_units, line, Ticket;

    (* It stands in the line for its process, which may be in a list of the program's. *)
    unit Ticket: link class(holder: simprocess); end Ticket;

    unit in_use: function: integer; begin result := taken_units end in_use;

    (* Nothing tells of a `kill`, so no count can be kept. *)
    unit waiting: function: integer;
      var next: Ticket;
    begin
      next := line.first;
      while next =/= none do
        if next.holder =/= none then result := result + 1 fi;
        next := next.suc
      od
    end waiting;

    unit acquire: procedure;
      var own: Ticket;
    begin
      if taken_units < capacity then
        taken_units := taken_units + 1;
        return
      fi;
      own := new Ticket(current);
      call own.into(line);
      while own.prev =/= none do call passivate od
    last_will:
      call own.out
    end acquire;

    unit release: procedure;
      var next: Ticket;
    begin
      if taken_units = 0 then
        call reject("no unit of this resource is in use")
      fi;
      while not line.empty do
        next := line.first;
        call next.out;
        if next.holder =/= none then (* it has not been killed *)
          call reactivate_delay(next.holder, 0);
          return
        fi
      od;
      taken_units := taken_units - 1
    end release;
  begin
    if capacity < 1 then
      call reject("a resource needs a capacity of 1 or more")
    fi;
    line := new head
  end Resource;
end STATISTICS;
