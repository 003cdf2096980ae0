"""Three slips of one token in a generated program are each reported on their line, and little else is.

For a longer run, from the root: `PYTHONPATH=tests python tests/mistakes/test_slips.py 1000`.
"""

import sys
from collections import Counter
from random import Random

from syntax.front_end import errors_of

import miniloglan
from miniloglan.base.diagnostics import Edit
from miniloglan.base.dialect import LANGUAGES
from miniloglan.base.source import Source
from miniloglan.fixing import applied
from miniloglan.syntax.tokens import scan


def slip(tokens, random):
    """A token is left out or doubled, loses a letter, or has another before it or in its place."""
    token, other = random.choice(tokens).span, random.choice(tokens).span.text
    cut = random.randrange(len(token.text))
    misspelt = token.text[:cut] + token.text[cut + 1 :] if token.text.isalpha() else ""
    return Edit(
        token,
        random.choice(
            ["", "", f"{token.text} {token.text}", f" {other} {token.text}", f" {other} ", misspelt]
        ),
    )


def slipped(seed):
    """A text, its path, and the lines of its slips. Each of them alone is an error."""
    random, language = Random(seed), list(LANGUAGES)[seed % 2]
    source = Source("a" + LANGUAGES[language].suffix, miniloglan.generate(seed, language))
    tokens, slips = scan(source, LANGUAGES[language])[0][:-1], {}
    while len(slips) < 3:
        edit = slip(tokens, random)
        if edit.span.line not in slips and errors_of(applied(source, [edit]), source.path):
            slips[edit.span.line] = edit
    return applied(source, slips.values()), source.path, set(slips)


def totals(seeds):
    counts = Counter()
    for seed in seeds:
        text, path, lines = slipped(seed)
        errors = errors_of(text, path)
        found = lines & {error.span.line for error in errors}
        counts.update(slips=len(lines), found=len(found), messages=len(errors))
    return counts["found"] / counts["slips"], counts["messages"] / counts["slips"]


def test_slips():
    found, messages = totals(range(30))
    assert found >= 0.9 and messages <= 1.3


if __name__ == "__main__":
    print(
        "{:.1%} are reported on their line, with {:.2f} messages a slip".format(
            *totals(range(int(sys.argv[1])))
        )
    )
