"""The tools of "statistics" that measure, and the sample that uses them."""

import random
import statistics

import pytest
from library_runs import including, lines_of
from running import ALL_ENGINES, ROOT

import miniloglan

MEASURES = """
seen := new Histogram(1000000, 1000004, 4);
array counts dim (5:7); array limits dim (0:1); limits(0) := 1000001; limits(1) := 1000003;
while not eof do readln(x); call seen.add(x); call histo(counts, limits, x, 0.5) od;
writeln(seen.count, seen.mean:14:4, seen.deviation:12:6, seen.least:14:4, seen.greatest:14:4);
for i := 0 to 5 do write(seen.count_in(i)) od; writeln;
writeln(counts(5), counts(6), counts(7));
pref STATISTICS block
  var desks: Resource, area, since, inside: real, victim: Client;
  unit Client: simprocess class(name: char; stay: real);
  begin
    call desks.acquire; call accum(area, since, inside, 1);
    write(name, time:0:0, " ");
    call hold(stay);
    call accum(area, since, inside, -1); call desks.release;
    if name = 'a' then call desks.acquire; write("again", time:0:0, " "); call desks.release fi
  end Client;
begin
  desks := new Resource(2);
  victim := new Client('v', 1);
  call activate(new Client('a', 2)); call activate(new Client('b', 5)); call activate(victim);
  call activate(new Client('c', 1)); call activate(new Client('d', 4));
  write(desks.in_use:1, desks.waiting:1, " ");
  call activate(victim); kill(victim); write(desks.waiting:1, " ");
  call run;
  writeln(desks.in_use:1, desks.waiting:1, area:5:1)
end;
seen := new Histogram(0, 1, 1); call seen.add(0.5); call seen.add(0.5); call seen.add(1); call seen.show"""


@pytest.mark.parametrize("engine", ALL_ENGINES)
def test_the_measures(engine):
    """The spread is a millionth of the mean, which plain sums of 32 bits would lose."""
    chance = random.Random(3)
    data = [1_000_000 + chance.randint(-8, 40) / 8 for _ in range(150)]
    declarations = "var seen: Histogram, counts, limits: arrayof real, x: real, i: integer;"
    lines = lines_of(including("statistics", MEASURES, declarations), engine, "".join(f"{x}\n" for x in data))
    tally, cells, counts = ([float(word) for word in line.split()] for line in lines[:3])
    mean, deviation = statistics.mean(data), statistics.stdev(data)
    assert tally == [
        150,
        pytest.approx(mean, abs=1 / 32),
        pytest.approx(deviation, 1e-5),
        min(data),
        max(data),
    ]
    assert cells == [sum(min(max(x // 1 - 999_999, 0), 5) == cell for x in data) for cell in range(6)]
    assert counts == [sum((x > 1_000_001) + (x > 1_000_003) == cell for x in data) / 2 for cell in range(3)]
    assert [" ".join(line.split()) for line in lines[3:]] == [
        "a0 b0 23 2 c2 d3 again5 00 12.0",
        *["below 0.000 0", "from 0.000 2 " + "*" * 40, "from 1.000 1 " + "*" * 20],
    ]


def test_the_call_centre_agrees_with_erlangs_formula():
    program = miniloglan.load(ROOT / "samples/call_centre.log")
    _, _, simulated, expected, _ = lines_of(program, "native", arguments=["1000000", "2"])[1].split()
    assert float(expected) == pytest.approx(0.8**2 / (1 - 0.8**2), abs=1e-4)
    assert float(simulated) == pytest.approx(float(expected), rel=0.05)
    short = [lines_of(program, engine, arguments=["40"]) for engine in ALL_ENGINES]
    assert short[0] == short[1] == short[2]
