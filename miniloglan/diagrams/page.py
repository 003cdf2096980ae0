"""The page that steps through a run: one HTML file, with the recorded history inside it."""

import base64
import json
import re
import zlib
from collections.abc import Sequence
from importlib import resources
from string import Template
from typing import NamedTuple

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.host import deep_recursion
from miniloglan.diagrams.export import exported
from miniloglan.diagrams.markup import Markup, escaped
from miniloglan.diagrams.parting import SCOPES, compared
from miniloglan.diagrams.recorder import MAX_STEPS, Run, record
from miniloglan.diagrams.streams import Input
from miniloglan.diagrams.subjects import file_of
from miniloglan.program import Program

# In the order in which they build on one another.
_SCRIPTS = "history", "source", "cards", "heap", "arrows", "panels", "names", "controls"
_STYLES = "page", "memory"


class Page(NamedTuple):
    """`story` says where the scopings part, and `notices` what kept a run from its end."""

    html: str
    story: str
    notices: list[str]


@deep_recursion()
def view(
    program: Program,
    input: Input = b"",
    *,
    max_steps: int = MAX_STEPS,
    clock: int | None = None,
    schedule: int = 0,
    scope: str = "static",
    compare: bool = False,
    library: bool = False,
    arguments: Sequence[str] = (),
) -> str:
    """The HTML of a page that steps through a run, and needs no other file and no network.

    The program has `arguments`, and reads `input`: text, bytes or a binary file. The run is stopped after
    `max_steps` statements; the page tells of that, and of an error. `clock` fixes `time` and the seed of
    `random`, and `schedule` picks the order of processes. `scope` is `static` or `quasi-static`; `compare`
    shows both runs, and opens where they part. With `library`, the page steps into the library's code too.
    Raises UsageError.
    """
    run = Run(input, max_steps, clock, schedule, library, scope, tuple(arguments))
    return page_of(program, run, compare).html


def page_of(program: Program, run: Run, compare: bool) -> Page:
    if run.scope not in SCOPES:
        raise UsageError(f"the page steps under {' or '.join(SCOPES)} scoping, not `{run.scope}`")
    if compare and run.scope != "static":
        raise UsageError("`--compare` shows both scopings, so it does not go with `--scope`")
    histories, parting = compared(program, run) if compare else ([record(program, run)], None)
    notices = list(dict.fromkeys([history.notice for history in histories]))
    if len(notices) > 1:
        notices = [
            f"Under {scope} scoping: {each}" for scope, each in zip(SCOPES, notices, strict=True) if each
        ]
    markup, story = Markup(program, run.library), parting.story if parting else ""
    data = json.dumps(exported(program, markup, histories, parting), separators=(",", ":"))
    html = Template(_asset("page.html")).substitute(
        title=escaped(file_of(program)),
        notice=escaped(" ".join(notices)),
        story=re.sub("`(.*?)`", r"<code>\1</code>", escaped(story), count=1),
        sources=markup.html(),
        data=base64.b64encode(zlib.compress(data.encode())).decode(),
        style="\n".join([_asset(f"{name}.css") for name in _STYLES]),
        script="\n".join([_asset(f"{name}.js") for name in _SCRIPTS]),
    )
    return Page(html, story, list(filter(None, notices)))


def _asset(name: str) -> str:
    return (resources.files("miniloglan.diagrams") / "assets" / name).read_text(encoding="utf-8")
