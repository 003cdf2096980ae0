"""Scripts of keys and clicks, an event a line. The page sends its events in the same words."""

import os
import re

from attrs import frozen

from miniloglan.base.diagnostics import Diagnostic, Refused
from miniloglan.base.source import Span
from miniloglan.screen.geometry import HEIGHT, WIDTH
from miniloglan.syntax import decoding

_BUTTONS = {"left": 1, "middle": 2, "right": 3}
_NUMBER = r"\s+([-+]?[0-9]{1,9})"
# How each event is matched, and how it is described.
_FORMS = {
    "key": (rf"key{_NUMBER}\s*", "`key N`, with a code from -255 to 255 that is not 0"),
    "type": (r"type\s(.+)", "`type TEXT`"),
    "click": (
        rf"click{_NUMBER}{_NUMBER}(?:\s+(left|middle|right))?\s*",
        f"`click X Y [left|right|middle]`, with X from 0 to {WIDTH - 1} and Y from 0 to {HEIGHT - 1}",
    ),
    "wait": (rf"wait{_NUMBER}\s*", "`wait N`, with a number of polls from 0 to 999999999"),
}


@frozen
class Key:
    code: int


@frozen
class Click:
    x: int
    y: int
    button: int


@frozen
class Wait:
    polls: int


Event = Key | Click | Wait


def read_script(script: str | os.PathLike[str]) -> list[Event]:
    """From a text or a file. One line that is the name of a file stands for the file. Raises Refused."""
    if isinstance(script, str) and ("\n" in script or not os.path.isfile(script)):
        source = decoding.clean(script, "<events>")
    else:
        source = decoding.decode(decoding.read_bytes(os.fspath(script), None), os.fspath(script), None)
    events, start = [], 0
    for line in source.lines:
        if (found := events_of(line)) is None:
            raise Refused(_complaint(Span(source, start, start + len(line))))
        events += found
        start += len(line) + 1
    return events


def events_of(line: str) -> list[Event] | None:
    """None for a faulty line."""
    if not line.strip():
        return []
    word = line.split()[0]
    if not (found := word in _FORMS and re.fullmatch(_FORMS[word][0], line.lstrip())):
        return None
    if word == "type":
        return [Key(code) for code in found[1].encode("utf-8", "surrogateescape")]
    number = int(found[1])
    if word == "key":
        return [Key(number)] if 0 < abs(number) < 256 else None
    if word == "wait":
        return [Wait(number)] * (number > 0) if number >= 0 else None
    click = Click(number, int(found[2]), _BUTTONS[found[3] or "left"])
    return [click] if 0 <= click.x < WIDTH and 0 <= click.y < HEIGHT else None


def _complaint(line: Span) -> Diagnostic:
    if (word := line.text.split()[0]) in _FORMS:
        return Diagnostic(f"this `{word}` event is faulty", line, help=f"write {_FORMS[word][1]}")
    return Diagnostic(
        "this line is no event", line, help="an event begins with `key`, `type`, `click` or `wait`"
    )
