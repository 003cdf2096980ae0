"""Generates a proper Loglan'82 program from a seed.

A program is a few episodes, each on one theme and each in a module that handles its faults. A theme writes
templates (`phrases`), and offers what it has declared to the text inside it, which may be another episode.

Every program ends under static and quasi-static scoping. A text can call only what was written before it, and
a loop has a counter of its own. Whatever gets round that, as a virtual or a handler does, spends the global
`fuel`, and a loop that might not end spends `laps`.
"""

from random import Random

from miniloglan.differential.loglan82 import classes, coroutines, files, loops, prefixes, routines, signals
from miniloglan.differential.loglan82.modules import episode, laid_out, text_of
from miniloglan.differential.loglan82.phrases import fill
from miniloglan.differential.loglan82.scope import Draft, Scope, Theme

# How often each theme is drawn.
_THEMES: dict[Theme, int] = {
    loops.vectors: 7,
    loops.tables: 3,
    loops.records: 3,
    classes.family: 5,
    classes.protection: 2,
    classes.cut_chains: 1,
    routines.modes: 4,
    routines.formal_routines: 2,
    routines.formal_types: 2,
    routines.recursion: 2,
    coroutines.generators: 6,
    signals.unwinding: 5,
    files.text: 1,
    files.binary: 1,
    files.direct: 1,
    routines.medley: 2,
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
    themes = random.choices(list(_THEMES), list(_THEMES.values()), k=random.choice((2, 3, 3)))
    if random.random() < 0.3:
        themes.insert(random.randrange(len(themes)), prefixes.many_levels)
        del themes[3:]
    return Draft(random, themes, departs=random.random() < 0.35, careless=random.random() < 0.08)
