"""The page that steps through a run: one HTML file, with the recorded history inside it."""

import base64
import json
import zlib
from importlib import resources
from string import Template

from miniloglan.base.host import deep_recursion
from miniloglan.diagrams.export import exported
from miniloglan.diagrams.history import History
from miniloglan.diagrams.markup import Markup, escaped
from miniloglan.diagrams.recorder import MAX_STEPS, Input, record
from miniloglan.diagrams.subjects import file_of
from miniloglan.program import Program

# In the order in which they build on one another.
_SCRIPTS = "history.js", "panels.js", "names.js", "controls.js"


@deep_recursion()
def view(
    program: Program,
    input: Input = b"",
    *,
    max_steps: int = MAX_STEPS,
    clock: int | None = None,
    schedule: int = 0,
) -> str:
    """The HTML of a page that steps through a run, and needs no other file and no network.

    The program reads `input`: text, bytes or a binary file. The run is stopped after `max_steps`
    statements; the page tells of that, and of a run-time error. `clock` fixes `time` and the seed of
    `random`, and `schedule` picks the order of processes.
    """
    return page_of(program, record(program, input, max_steps, clock, schedule))


def page_of(program: Program, history: History) -> str:
    markup = Markup(program)
    data = json.dumps(exported(program, history, markup), separators=(",", ":"))
    return Template(_asset("page.html")).substitute(
        title=escaped(file_of(program)),
        notice=escaped(history.notice),
        sources=markup.html(),
        data=base64.b64encode(zlib.compress(data.encode())).decode(),
        style=_asset("page.css"),
        script="\n".join(map(_asset, _SCRIPTS)),
    )


def _asset(name: str) -> str:
    return (resources.files("miniloglan.diagrams") / "assets" / name).read_text(encoding="utf-8")
