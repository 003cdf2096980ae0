"""Generates a proper Loglan'82 program from a seed.

A program is a few episodes, each on one theme and each in a module that handles its faults. A theme writes
templates (`phrases`), and offers what it has declared to the text inside it, which may be another episode.

Every program ends under static and quasi-static scoping. A text can call only what was written before it, and
a loop has a counter of its own. Whatever gets round that, as a virtual or a handler does, spends the global
`fuel`, and a loop that might not end spends `laps`.
"""

from random import Random

from miniloglan.differential.loglan82 import (
    classes,
    coroutines,
    extremes,
    files,
    loops,
    prefixes,
    routines,
    signals,
)
from miniloglan.differential.loglan82.modules import episode, laid_out, text_of
from miniloglan.differential.loglan82.phrases import fill
from miniloglan.differential.loglan82.scope import Draft, Scope, Theme

# How often each theme is drawn.
_LOOPS: dict[Theme, int] = {loops.vectors: 35, loops.tables: 15, loops.records: 12}
_THEMES: dict[Theme, int] = {
    **_LOOPS,
    classes.family: 25,
    classes.protection: 8,
    classes.narrowing: 5,
    classes.cut_chains: 6,
    routines.modes: 20,
    routines.formal_routines: 10,
    routines.formal_types: 10,
    routines.recursion: 10,
    routines.medley: 10,
    coroutines.generators: 30,
    signals.unwinding: 25,
    files.text: 4,
    files.binary: 4,
    files.direct: 4,
    extremes.long_text: 1,
    extremes.long_chain: 1,
}


def generate(seed: int) -> str:
    draft = draft_of(seed)
    main = Scope(draft, "program", "generated")
    main.declarations.append("var fuel, laps, beat: integer")
    body = ["fuel := 25; laps := 120", *[f"{main.declare('integer')} := [1..9]" for _ in range(2)]]
    while draft.themes:
        body.append(episode(main))
    if draft.chance(0.1):
        body.append("[state]; [risk]; [risk]; [call endrun|[risk]]")
    body.append("[state]; writeln(fuel, laps, beat)")
    text = laid_out(text_of(main, fill(main, ";\n".join(body))))
    return text.replace(
        "\n", f" (* from seed {seed} *)\n", 1
    )  # the original takes no comment before `program`


def draft_of(seed: int) -> Draft:
    random = Random(seed)
    themes = _drawn(random, _THEMES, random.choice((2, 3, 3)))
    if random.random() < 0.3:
        themes[random.randrange(len(themes))] = prefixes.many_levels
    if careless := random.random() < 0.2:  # the optimizer has the freest hand here
        themes[:1] = _drawn(random, _LOOPS, 2)
    return Draft(random, themes, departs=random.random() < 0.35, careless=careless)


def _drawn(random: Random, weights: dict[Theme, int], count: int) -> list[Theme]:
    return random.choices(list(weights), list(weights.values()), k=count)
