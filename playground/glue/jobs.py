"""A function for each tab. Each imports what it needs, so that the first run starts soon."""

import io
import re
import time
from collections.abc import Callable
from itertools import combinations
from typing import Any

import miniloglan
from miniloglan.base.faults import Quit, RunError
from miniloglan.base.options import Options
from playground.glue.line import Keyboard, Line, Output
from playground.glue.request import Request

Answer = dict[str, Any]

# The scopings run on the reference interpreter, twice each, and some programs never end under one of them.
MOST_STEPS = 20_000
_LINES_COMPARED, _CHARACTERS_COMPARED = 500, 300
# The limits are fixed here.
_ADVICE = re.compile(r"; `--[a-z-]+` raises it")


def run(request: Request, line: Line) -> Answer:
    from miniloglan.engines import interpret

    program, notes = request.program(), list[str]()
    engine = "reference" if request.scope == "dynamic" else "machine"
    options = Options(engine=engine, scope=request.scope, **request.options)
    if program.draws:
        from miniloglan.screen.session import Screen

        line.screen = Screen(say=notes.append, viewer=line if line.host.can_listen else None)
        line.send(draws=True)
    is_typed = line.host.can_listen and not request.input
    stdin: io.BufferedReader = io.BufferedReader(Keyboard(line) if is_typed else io.BytesIO(request.data))
    try:
        interpret(program, options, stdin, Output(line), io.StringIO(), line.screen)
    except RunError as error:
        return {"status": 1, "report": _ADVICE.sub("", error.render(), 1)}
    except Quit as ending:
        return {"status": ending.status, "report": ending.message.decode(errors="replace")}
    if line.screen:
        line.screen.__exit__(None, None, None)
    return {"status": 0, "report": "\n".join(notes)}


def scopings(request: Request, _: Line) -> Answer:
    from miniloglan.differential.comparison import Trial, message_of, parts
    from miniloglan.differential.parting import partings, scopes_of
    from miniloglan.differential.report import parting_text

    program = request.program()
    options = request.options | {"max_steps": MOST_STEPS, "clock": int(time.time())}
    trial = Trial(program, request.data, **options)
    outcomes = {scope: trial.outcome(trial.judge(scope)) for scope in scopes_of(program.syntax)}
    pairs = [
        (one, other) for one, other in combinations(outcomes, 2) if parts(outcomes[one], outcomes[other])
    ]
    return {
        "runs": [
            {
                "scope": scope,
                "lines": _lines_of(outcome.output),
                "ending": _ADVICE.sub("", message_of(outcome)),
            }
            for scope, outcome in outcomes.items()
        ],
        "agree": not pairs,
        "partings": [parting_text(each) for each in partings(program.syntax, request.data, pairs, **options)],
    }


def _lines_of(output: bytes) -> list[str]:
    lines = output.decode(errors="replace").splitlines()
    shown = [
        each[:_CHARACTERS_COMPARED] + "…" * (len(each) > _CHARACTERS_COMPARED)
        for each in lines[:_LINES_COMPARED]
    ]
    return shown + [f"… and {len(lines) - len(shown):,} more"] * (len(lines) > len(shown))


def diagram(request: Request, _: Line) -> Answer:
    from miniloglan.diagrams.interface import KINDS

    given: dict[str, Any] = _recording(request) | {
        "line": request.line,
        "step": request.step,
        "at": request.at,
    }
    options = {name: given[name] for name in (*KINDS[request.view], "library") if name in given}
    drawn = miniloglan.diagram(request.program(), request.view, focus=request.focus or None, **options)
    return {"dot": drawn.dot, "title": drawn.title, "warnings": drawn.warnings}


def stepper(request: Request, _: Line) -> Answer:
    how: dict[str, Any] = {"compare": True} if request.view == "compare" else {"scope": request.view}
    return {"html": miniloglan.view(request.program(), **_recording(request), **how)}


def _recording(request: Request) -> dict[str, Any]:
    options = {name: getattr(request, name) for name in ("schedule", "max_steps", "library")}
    return options | {"input": request.data, "arguments": request.words}


def listing(request: Request, _: Line) -> Answer:
    return {"text": miniloglan.emit(request.program(), request.view)}


def layout(request: Request, _: Line) -> Answer:
    return {"text": miniloglan.reformat(request.text, request.name)}


JOBS: dict[str, Callable[[Request, Line], Answer]] = {
    job.__name__: job for job in (run, scopings, diagram, stepper, listing, layout)
}
