"""The part that times the library: a word count against Python's own means, and a queue against SimPy."""

import sys
from importlib.util import find_spec
from itertools import accumulate
from pathlib import Path
from random import Random
from string import ascii_lowercase

from benchmarks.programs import HERE, built
from benchmarks.timing import CHECKOUT, Bench, Command, heading, row

TWINS = HERE / "library_twins"
MEGABYTES, VOCABULARY, CUSTOMERS = 50, 100_000, 300_000


def library(bench: Bench) -> None:
    if bench.only in (None, "words"):
        _words(bench)
    if bench.only in (None, "queue"):
        _queue(bench)


def _words(bench: Bench) -> None:
    ours = built(bench, CHECKOUT / "samples" / "word_frequency.log").words
    long, short = (_text(bench, megabytes) for megabytes in (MEGABYTES, MEGABYTES // 10))
    heading(f"The commonest words of {MEGABYTES} MB", "ours", "other")
    bench.compare("over Counter", Command([*ours, long]), Command([sys.executable, TWINS / "words.py", long]))
    bench.compare("over a tenth of it", Command([*ours, long]), Command([*ours, short]), alike=False)


def _text(bench: Bench, megabytes: int) -> Path:
    """Words by Zipf's law, as in a natural text. The commoner ones are the shorter."""
    chance = Random(1984)
    ranks = range(1, VOCABULARY + 1)
    lengths = (chance.randint(1, 2 + rank.bit_length() * 2 // 3) for rank in ranks)
    words = ["".join(chance.choices(ascii_lowercase, k=length)) for length in lengths]
    weights = list(accumulate(1 / rank for rank in ranks))
    with (path := bench.folder / f"words{megabytes}.txt").open("w") as file:
        while file.tell() < megabytes * 10**6:
            chosen = chance.choices(words, cum_weights=weights, k=12_000)
            file.writelines(
                " ".join(chosen[start : start + 12]) + "\n" for start in range(0, len(chosen), 12)
            )
    return path


def _queue(bench: Bench) -> None:
    heading(f"An M/M/1 queue of {CUSTOMERS:,} customers, each a process", "ours", "SimPy")
    if not find_spec("simpy"):
        row("skipped", " it needs SimPy: pip install '.[benchmarks]'")
        return
    count = str(CUSTOMERS).encode()
    twin = Command([sys.executable, TWINS / "one_server.py"], count)
    bench.compare(
        "over SimPy", built(bench, TWINS / "one_server.log", count), twin, b"the mean wait is near 4\n"
    )
