import os
import re
import subprocess
import sys
from functools import cache
from random import Random

import miniloglan
from miniloglan.differential.comparison import Trial, at_limit, message_of, parts
from miniloglan.differential.shrinking import shrink
from miniloglan.syntax.printer import to_text

SEEDS = range(1, 61)
FEATURES = {
    "a prefixed block": r"pref \w+",
    "a prefixed routine": r": \w+ (procedure|function)",
    "a virtual": r"unit virtual",
    "a virtual chain that protection ends": r"hidden|taken",
    "a killed object or array": r"kill\(v",
    "a copy": r"copy\(v",
    "copying out": r"output \w+: \w+; (inout|output)",
    "a formal routine": r"[(;] ?function \w+\(",
    "a formal type": r"type T",
    "a detach from a recursion": r"if n\d+ > 0 then [^;]* else detach",
    "a handler that returns": r"when sig\d+:[^:]*; return",
    "a last will": r"last_will",
    "wind": r"wind",
    "a text file": r"open\(\w+, text",
    "a binary file": r"open\(\w+, (integer|real|char)",
    "a direct file": r"open\(\w+, direct",
    "case": r"esac",
    "a jump out of two loops": r"exit (exit|repeat)",
    "an array that is replaced in a loop": r"if i\d+ = \d+ then array",
    "a counter that a routine changes": r"begin (i\d+) := \1 [+-] \d end",
    "bounds near the ends of the integers": r"dim \(\(?-?21474836",
}


@cache
def trials() -> list[Trial]:
    sources = [miniloglan.generate(seed, "loglan82") for seed in SEEDS]
    return [Trial(miniloglan.loads(source, "generated.log"), clock=0) for source in sources]


def outcomes(scope: str) -> list[miniloglan.Outcome]:
    return [trial.scoping(scope, max_steps=200_000) for trial in trials()]


def test_programs_are_proper_and_most_run_to_their_end():
    assert not any(map(at_limit, outcomes("static") + outcomes("quasi-static")))
    assert [outcome.status for outcome in outcomes("static")].count(0) >= len(SEEDS) * 2 / 3
    assert {outcome.status for outcome in outcomes("static")} == {0, 1}
    assert len({message_of(outcome).partition(":")[0] for outcome in outcomes("static")}) >= 3


def test_a_fifth_of_the_programs_part_static_from_quasi_static_scoping():
    assert sum(map(parts, outcomes("static"), outcomes("quasi-static"))) >= len(SEEDS) / 5


def test_each_feature_comes_up_and_no_line_is_too_long_for_the_original():
    sources = [miniloglan.generate(seed, "loglan82") for seed in range(1, 301)]
    assert max(len(line) for source in sources for line in source.splitlines()) < 84
    texts = [" ".join(source.split()) for source in sources]
    counts = {name: sum(bool(re.search(form, text)) for text in texts) for name, form in FEATURES.items()}
    assert {name: count for name, count in counts.items() if count < 3} == {}


def test_a_seed_gives_one_program_in_every_process():
    script = "import miniloglan; print(*[miniloglan.generate(n, 'loglan82') for n in range(20)], end='')"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=environment)
    assert printed.stdout == " ".join([miniloglan.generate(seed, "loglan82") for seed in range(20)])


def test_each_program_that_the_shrinker_tries_can_be_written_and_read():
    random, tried = Random(1), []

    def keeps(program):
        tried.append(text := to_text(program.syntax))
        assert to_text(miniloglan.loads(text, "shrunk.log").syntax) == text
        return random.random() < 0.3

    for trial in trials()[:4]:
        shrink(trial.program, keeps)
    assert len(tried) > 50
