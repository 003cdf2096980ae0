"""In a program with errors of syntax, keeps only those errors of names and types that are no mere echo."""

import re

from attrs import evolve

from miniloglan.base.diagnostics import Diagnostic
from miniloglan.base.source import Source
from miniloglan.semantics.analysis import Analysis
from miniloglan.syntax.tokens import KEYWORDS
from miniloglan.syntax.tree import Name, key_of

Line = tuple[Source, int]


def without_cascade(analysis: Analysis) -> list[Diagnostic]:
    """With the errors of syntax. A guessed line is not judged, nor one with a name that it may declare."""
    damage = analysis.syntax.damage
    if not damage.errors:
        return analysis.diagnostics
    if damage.is_grave:
        return list(damage.errors)
    guessed = damage.guessed_lines()
    doubtful = _declared_in(guessed, analysis)
    has_lost_a_name = any("" in module.declarations for module in analysis.modules.values())
    kept = [
        found
        for found in analysis.diagnostics
        if found.span.text
        and not (has_lost_a_name and found.message.endswith("is not declared"))
        and not any(line in guessed or doubtful & _words(line) for line in found.span.lines())
    ]
    # What a repair has made up takes no room. If that is wrong, so is the fix.
    wrong = {found.span.start for found in analysis.diagnostics if not found.span.text}
    return kept + [
        evolve(error, fix=())
        if any(edit.span.start <= at <= edit.span.end for edit in error.fix for at in wrong)
        else error
        for error in damage.errors
    ]


def _declared_in(lines: set[Line], analysis: Analysis) -> set[str]:
    """All the words there, but those that are surely used, and not declared."""
    words = {word for line in lines for word in _words(line)}

    def stands_there(name: Name) -> bool:
        return (name.span.source, name.span.line) in lines and bool(name.span.text)

    used = {name.key for name in analysis.bindings if name.key in words and stands_there(name)}
    declared = {
        key
        for module in analysis.modules.values()
        for key in module.declarations.keys() & words
        if stands_there(module.declarations[key].name)
    }
    return (
        (words - used - KEYWORDS[analysis.dialect.language])
        | declared
        | ({"result"} if words & {"unit", "function"} else set())
    )


def _words(line: Line) -> set[str]:
    source, number = line
    return set(re.findall(r"[^\W\d]\w*", key_of(source.lines[number - 1])))
