"""The part that gives the cost of `--profile`, for loops, calls, coroutines and processes."""

from benchmarks.programs import chosen, input_of, scaled
from benchmarks.timing import LOGLAN, Bench, Command, heading, summarize


def profile(bench: Bench) -> None:
    """Whole commands, with their executables in the cache."""
    heading("`loglan run --profile` over `loglan run`", "profile", "plain")
    patterns = [
        "everyday/*.log",
        "mini/fib.ml",
        "mini/sieve.ml",
        "loglan82/pingpong.log",
        "processes/ring.log",
        "profile/*.log",
    ]
    ratios = {}
    for path in [each for pattern in patterns for each in chosen(bench, pattern)]:
        source = scaled(bench, path) if path.parent.name == "loglan82" else path
        ours, plain = (
            Command([*LOGLAN, "run", source, *flag], input_of(path)) for flag in (["--profile"], [])
        )
        for command in ours, plain:
            bench.run(command)
        ratios[path.name] = bench.compare(path.name, ours, plain)
    summarize(ratios)
