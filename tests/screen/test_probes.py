"""Small programs for each part of IIUWGRAPH and MOUSE, with their output and some of their pixels."""

import json
from pathlib import Path

import pytest
from running import ALL_ENGINES, run

import miniloglan

PROBES = [json.loads(line) for line in Path(__file__).with_name("probes.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("probe", PROBES, ids=lambda probe: probe["name"])
def test_on_every_engine(probe):
    program = miniloglan.loads(probe["source"], "probe.log")
    first, *others = [run(program, engine, events=probe["events"]) for engine in ALL_ENGINES]
    assert (first.text, first.status) == (probe["stdout"], probe["status"])
    assert probe.get("error", "") in first.error
    for x, y, colour in probe["pixels"]:
        assert "#" + bytes(first.picture.getpixel((x, y))).hex() == colour, (x, y)
    assert others == [first, first]
