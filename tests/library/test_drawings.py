"""The distributions of "drawing" and "statistics"."""

import bisect
import itertools
import math
import statistics

import pytest
from library_runs import assert_rejected, including, lines_of
from running import ALL_ENGINES

DECLARATIONS = """var seed, i, count: integer, weights, steps, values, broken: arrayof real;
    unit one_if: function(b: boolean): integer; begin if b then result := 1 fi end one_if;"""
SETTING = """array weights dim (0:4); weights(1) := 1; weights(3) := 3;
    array steps dim (1:3); steps(2) := 0.25; steps(3) := 1;
    array values dim (0:2); values(1) := 1; values(2) := 3;
    array broken dim (1:2); broken(1) := 0.5; broken(2) := -0.1"""
DRAWINGS = {
    # the mean, the variance, the least and the most
    "uniform(2, 8, seed)": (5, 3, 2, 8),
    "randint(-1, 4, seed)": (1.5, 35 / 12, -1, 4),
    "randint(0, 1499999999, seed) / 1e9": (0.75, 1.5**2 / 12, 0, 1.5),
    "randint(-2000000000, 1000000000, seed) / 1e9": (-0.5, 3**2 / 12, -2, 1),
    "negexp(0.5, seed)": (2, 4, 0, math.inf),
    "normal(10, 3, seed)": (10, 9, -math.inf, math.inf),
    "poisson(3, seed)": (3, 3, 0, math.inf),
    "poisson(70000.5, seed) - 70000": (0.5, 70000.5, -math.inf, math.inf),
    "poisson(2e9, seed) - 2000000000": (0, 2e9, -math.inf, math.inf),
    "histd(weights, seed)": (2.5, 0.75, 1, 3),
    "one_if(draw(0.2, seed))": (0.2, 0.16, 0, 1),
    "discrete(steps, seed)": (2.75, 3 / 16, 2, 3),
    "linear(steps, values, seed)": (1.625, 10 / 3 - 1.625**2, 0, 3),
    "erlang(0.5, 4, seed)": (2, 1, 0, math.inf),
    "erlang(1, 1.5, seed)": (1, 1.25 / 1.5**2, 0, math.inf),
}


def test_each_distribution_has_its_mean_and_variance():
    rows = [f"seed := 5; for i := 1 to count do write({each} + 0.0:15:4) od; writeln" for each in DRAWINGS]
    program = including("statistics", f"read(count); {SETTING}; {';'.join(rows)}", DECLARATIONS)
    count = 10_000
    lines = lines_of(program, "native", str(count))
    for line, (drawing, wanted) in zip(lines, DRAWINGS.items(), strict=True):
        drawn, (mean, variance, least, most) = list(map(float, line.split())), wanted
        assert statistics.fmean(drawn) == pytest.approx(mean, abs=4 * math.sqrt(variance / count)), drawing
        assert statistics.variance(drawn) == pytest.approx(variance, rel=0.08), drawing
        assert least <= min(drawn) and max(drawn) <= most, drawing
    for engine in "machine", "reference":
        assert lines_of(program, engine, "10") == [line[:150] for line in lines]


def test_a_large_poisson_drawing_is_the_exact_quantile_of_one_normal_drawing():
    """So it costs two random numbers. The error is greatest at the least mean that is drawn in that way."""
    mean, count = 1024.5, 10_000
    statements = f"""for i := 1 to {count} do count := seed;
        writeln(normal(0, 1, count):12:8, poisson({mean}, seed), one_if(count = seed)) od"""
    chances = (math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(2000))
    exact = list(itertools.accumulate(chances))
    rows = [line.split() for line in lines_of(including("drawing", statements, DECLARATIONS), "native")]
    assert [same for _, _, same in rows] == ["1"] * count
    misses = [int(k) - bisect.bisect(exact, statistics.NormalDist().cdf(float(z))) for z, k, _ in rows]
    assert sum(map(abs, misses)) <= 2


# The first drawing from the seed 7, and the seed after it. Programs depend on these.
STREAMS = {
    "random_bits(seed)": "588686121 -1640531520",
    "random_fraction(seed)": "0.13706 -1640531520",
    "one_if(draw(1.5, seed))": "1 -1640531520",
    "randint(1, 6, seed)": "5 -1640531520",
    "randint(1, 2147483647, seed)": "294343061 -1640531520",
    "randint(-5, 1200000000, seed)": "294343055 -1640531520",
    "uniform(2, 2, seed)": "2.00000 -1640531520",
    "uniform(-1, 3, seed)": "-0.45174 -1640531520",
    "negexp(2, seed)": "0.99365 -1640531520",
    "normal(1, 2, seed)": "-2.80043 1013904249",
    "poisson(0, seed)": "0 -1640531520",
    "poisson(300, seed)": "307 1522430619",
    "histd(weights, seed)": "1 -1640531520",
}


@pytest.mark.parametrize("engine", ALL_ENGINES[::2])
def test_the_streams_stay_as_they_are(engine):
    rows = [f"seed := 7; writeln({drawing}:0, seed:12)" for drawing in STREAMS]
    program = including("drawing", f"{SETTING}; {';'.join(rows)}", DECLARATIONS)
    assert [" ".join(line.split()) for line in lines_of(program, engine)] == list(STREAMS.values())


def test_impossible_arguments(tmp_path):
    drawings = """randint(10,1,seed) uniform(5,1,seed) uniform(0,exp(1000),seed) negexp(0,seed)
        negexp(-1,seed) normal(0,-1,seed) normal(sqrt(-1),1,seed) poisson(-1,seed) poisson(3e9,seed)
        poisson(sqrt(-1),seed) draw(sqrt(-1),seed) histd(broken,seed) erlang(0,1,seed) erlang(1,0,seed)
        linear(steps,weights,seed)"""
    cases = {f"write({each})": f"`{each.partition('(')[0]}`" for each in drawings.split()}
    cases |= {
        "weights(1), weights(3) := 0; write(histd(weights, seed))": "a finite sum above 0",
        "write(histd(none, seed))": "REFERENCE TO NONE",
        "write(discrete(broken, seed))": "a distribution function rises",
        "steps(3) := 0.9; write(linear(steps, values, seed))": "goes from 0 to 1",
        "values(2) := 0; write(linear(steps, values, seed))": "values that rise",
        "call histo(steps, values, 1, 1)": "one count more",
        "new Histogram(1, 1, 5)": "low < high",
    }
    assert_rejected(tmp_path, "statistics", cases, DECLARATIONS, SETTING)
