"""Damaged programs end in a result or a diagnostic, never in a traceback.

For a longer run, from the root: `PYTHONPATH=tests python tests/syntax/test_mutated_sources.py 100000`.
"""

import json
import sys
import time
from collections import Counter
from itertools import groupby, pairwise
from pathlib import Path
from random import Random

from syntax.front_end import PROGRAMS, ROOT, shape, text_of

from miniloglan import Refused, reformat
from miniloglan.base.diagnostics import render_all
from miniloglan.base.dialect import dialect_of
from miniloglan.base.source import Source
from miniloglan.editor.document import Document
from miniloglan.editor.hover import hover
from miniloglan.syntax import decoding
from miniloglan.syntax.parser import is_part, parse
from miniloglan.syntax.printer import to_text
from miniloglan.syntax.tokens import KEYWORDS, scan

RESERVED = sorted(set().union(*KEYWORDS.values()))
KINDS = [
    "+ - * / div mod and or = =/= < >= is in".split(),
    "integer real boolean string char file coroutine".split(),
    "class proc procedure function coroutine".split(),
    "input output inout".split(),
    "inner error exit repeat return wind terminate detach".split(),
    "close hidden taken".split(),
    "read print write writeln readln kill attach open put get getrec".split(),
]
VALUES = (
    "0 1 2.5 1e38 2147483647 9223372036854775807 true none \"s\" 'c' result main abs upper copy eof".split()
)
ODD = [
    "(*",
    "*)",
    '"',
    "'",
    "\0",
    "\x1a",
    "\r",
    "”",
    "ż",
    "#include",
    "1e999",
    "9" * 5000,
    "(",
    ")",
    ";",
    ".",
]


def lines_of(path: Path) -> list[list[str]]:
    tokens, _ = scan(Source("", text_of(path)), dialect_of(path.name))
    return [
        [token.span.text for token in line] for _, line in groupby(tokens[:-1], lambda token: token.span.line)
    ]


FILES = [*PROGRAMS, *sorted((ROOT / "tests/semantics/programs").iterdir())]
SOURCES = [(path.suffix, lines) for path in FILES if len(lines := lines_of(path)) < 100]


def mutant(seed: int) -> tuple[bytes, str]:
    random = Random(seed)
    suffix, lines = random.choice(SOURCES)
    # Most statements that have a line of their own go, to keep the input small.
    lines = [line for line in lines if not is_statement(line) or random.random() < 4 / len(lines)]
    words = [word for line in lines for word in (*line, "\n")]
    if random.random() < 0.8:  # without the names after `end`, a module can be renamed
        words = [
            word
            for before, word in pairwise(["", *words])
            if before != "end" or word in (*RESERVED, ";", "\n")
        ]
    for _ in range(random.choice((1, 1, 1, 2, 2, 4))):
        words = change(words, random) or ["block"]
    data = bytearray(" ".join(words).encode("utf-16" if random.random() < 0.03 else "utf-8"))
    while random.random() < 0.05:
        data[random.randrange(len(data))] = random.randrange(256)
    return bytes(data), "a" + (random.choice((".ml", ".log", ".inc")) if random.random() < 0.05 else suffix)


def is_statement(line: list[str]) -> bool:
    return (
        line[-1:] == [";"] and bool({":=", "call"} & {*line}) and not {"begin", "end", "do", "if"} & {*line}
    )


def change(words: list[str], random: Random) -> list[str]:
    """Most changes put a word for one of its kind, so that the text still parses and the checker gets it."""
    at, other = random.randrange(len(words)), random.randrange(len(words))
    names = [
        place
        for place, word in enumerate(words)
        if word[0].isalpha() and word.lower() not in RESERVED and words[place - 1] != "end"
    ]
    alike = [(place, kind) for place, word in enumerate(words) for kind in KINDS if word in kind]
    choice = random.random()
    if choice < 0.55 and names:
        at = random.choice(names)
        new = [words[random.choice(names)] if choice < 0.48 else random.choice(VALUES)]
    elif choice < 0.75 and alike:
        at, kind = random.choice(alike)
        new = [random.choice(kind)]
    elif choice < 0.77:
        return words[:at]
    else:
        extra = random.choice([[], [random.choice(RESERVED)], [random.choice(ODD)], words[other : other + 6]])
        new = extra + random.choice([[], [words[at]]])
    return [*words[:at], *new, *words[at + 1 :]]


def outcome(data: bytes, path: str) -> str:
    """Takes an input through all that reads a source."""
    try:
        text = decoding.decode(data, path).text
    except Refused:
        return "no text"
    document = Document(text, path, None, {})
    json.dumps([diagnostic.as_json() for diagnostic in document.diagnostics])
    render_all(document.diagnostics).encode()
    for diagnostic in document.diagnostics:
        assert 0 <= diagnostic.span.start <= diagnostic.span.end <= len(diagnostic.span.source.text)
    if (program := document.program) is None:
        assert document.diagnostics
        return "refused whole"
    for offset in range(0, len(text), 40):
        assert not (name := document.names.at(document.source, offset)) or hover(name, program)
    if program.syntax.damage.errors:
        assert document.diagnostics
        return "syntax error"
    # An editor goes by a program's words where `fmt` goes by its suffix.
    is_named_right = document.is_part or document.dialect.language is dialect_of(path).language
    if is_named_right and len(data) % 4 == 0:  # these take four more parses
        once = reformat(text, path)
        assert reformat(once, path) == once
        if not (is_part(program.syntax) or document.included or program.draws):  # as printed whole
            assert (
                shape(parse(once, path))
                == shape(parse(to_text(program.syntax), path))
                == shape(program.syntax)
            )
    return "other error" if program.analysis.has_errors else "accepted"


def outcome_of(seed: int) -> str:
    try:
        return outcome(*mutant(seed))
    except Exception as error:
        error.add_note(f"seed {seed}: {mutant(seed)}")
        raise


def test_mutants():
    counts = Counter(map(outcome_of, range(500)))
    assert min(counts["accepted"], counts["syntax error"], counts["other error"]) >= 20, counts


if __name__ == "__main__":
    totals, slowest = Counter(), 0.0
    for seed in range(int(sys.argv[1])):
        start = time.process_time()
        totals[outcome_of(seed)] += 1
        slowest = max(slowest, time.process_time() - start)
    print(f"{dict(totals)}; the slowest took {slowest:.2f} s")
