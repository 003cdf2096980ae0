"""Processes share the one screen, and run while another waits for a key or a click."""

import pytest
from running import ALL_ENGINES, full, run
from screens import colours

from miniloglan.screen import vigil

UNITS = """
unit Painter: IIUWGRAPH process(node, row: integer);
  var x: integer;
begin
  return;
  for x := 0 to 639 do call patern(x, row, x + 1, row + 1, row, 1) od
end Painter;

unit Clicker: MOUSE process(node: integer);
  var x, y, b, unused: integer;
  unit ask: procedure; begin write("asked") end;
begin
  return enable ask;
  do if getpress(x, y, unused, unused, unused, b) then write(x:2) fi od
end Clicker;

unit Typist: IIUWGRAPH process(node: integer);
  var key: integer;
begin
  return;
  do key := inkey; if key =/= 0 then write(key:3) fi od
end Typist;

var clicks: Clicker;"""


@pytest.fixture(params=ALL_ENGINES)
def outcome_of(request, monkeypatch):
    monkeypatch.setattr(vigil, "PATIENCE", 31)
    return lambda statements, events: run(full(statements, UNITS), request.param, events=events)


def test_the_run_ends_only_when_the_others_have_done_their_work(outcome_of):
    start = "clicks := new Clicker(0); resume(clicks); resume(new Painter(0, 1)); resume(new Painter(0, 2))"
    outcome = outcome_of(f"{start}; call clicks.ask", "")
    assert (outcome.text, outcome.status, colours(outcome.picture, (639, 1), (639, 2))) == (
        "asked",
        0,
        [1, 2],
    )


def test_a_process_that_polls_for_keys_leaves_the_clicks_to_one_that_waits(outcome_of):
    outcome = outcome_of(
        "resume(new Clicker(0)); resume(new Typist(0))",
        "wait 9\nclick 1 1\nclick 2 2\nwait 9\nkey 65\nwait 9\nclick 3 3",
    )
    assert (outcome.text, outcome.status) == (" 1 2 65 3", 0)
