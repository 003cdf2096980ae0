"""Each sample prints what it should. The report's four are in the corpus."""

import math

import pytest
from running import ENGINES, ROOT, run

import miniloglan

SAMPLES = ROOT / "samples"
OUTPUTS = {
    "bank.log": """\
Anna sends 1200.00 to Jan
Anna is refused 400.00
Jan takes 200.00
Ewa is refused 1.00
A year later:
  -224.00  Anna, checking
  2060.00  Jan, savings at 3%
  1050.00  Ewa, bond at 5%
""",
    "search_tree.log": """\
squares modulo 23:  0  1  2  3  4  6  8  9 12 13 16 18
the odd ones:  1  3  9 13
3 is a square
5 is not
7 is not
9 is a square
""",
    "loops.ml": "168 primes up to 1000\n" + "".join(f"twins: {n} {n + 2}\n" for n in (3, 5, 11, 17, 29, 41)),
    "stack_or_queue.ml": "depth first: 1376254\nbreadth first: 1234567\n",
    "transaction.ml": "booked: 20 81\nundone: 20 81\nundone: 20 81\n",
}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", OUTPUTS)
def test_sample(name, engine):
    assert run(miniloglan.load(SAMPLES / name), engine) == miniloglan.Outcome(OUTPUTS[name].encode())


def fractions(seed):
    """The stream of `random_fraction`."""
    while True:
        bits = seed = (seed + 0x9E3779B9) % 2**32
        bits = (bits ^ bits >> 16) * 0x85EBCA6B % 2**32
        bits = (bits ^ bits >> 13) * 0xC2B2AE35 % 2**32
        yield (((bits ^ bits >> 16) >> 9) + 0.5) / 2**23


def day_at_the_post_office(counters):
    """With no processes: each customer in turn takes the counter that is free first."""
    stream, free_at, starts, now = fractions(1984), [0.0] * counters, [], 0.0
    waited = worked = longest_line = 0
    while (now := now - math.log(next(stream)) / 0.5) <= 480:
        service = 1 + 5 * next(stream)
        starts.append(start := max(now, min(free_at)))
        free_at[free_at.index(min(free_at))] = start + service
        waited, worked = waited + start - now, worked + service
        longest_line = max(longest_line, sum(each > now for each in starts))
    busy = worked / (counters * max(now, *free_at))
    return f"{counters:8}{len(starts):8}{waited / len(starts):11.1f}{longest_line:14}{busy:7.0%}"


@pytest.mark.parametrize("engine", ENGINES)
def test_post_office(engine):
    lines = run(miniloglan.load(SAMPLES / "post_office.log"), engine).text.splitlines()
    assert lines == [
        "counters  served  mean wait  longest line   busy",
        *map(day_at_the_post_office, (2, 3, 4)),
    ]
