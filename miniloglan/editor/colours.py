"""Semantic tokens: the words of a text, each name by what it means there."""

from collections.abc import Iterator

from miniloglan.base.source import Span
from miniloglan.editor.kinds import Kind, kind_in_editor
from miniloglan.editor.occurrences import Occurrence
from miniloglan.editor.positions import Positions
from miniloglan.editor.workspace import View
from miniloglan.semantics.standard import forms_of
from miniloglan.syntax.tokens import COMMANDS, KEYWORDS, SYNONYMS, token_pattern

_GROUPS = {
    "comment": "comment",
    "string": "string",
    "char": "string",
    "number": "number",
    "include": "keyword",
}
TYPES = sorted({*_GROUPS.values(), *[kind.token for kind in Kind]})
MODIFIERS = ["declaration", "readonly", "defaultLibrary"]
_DECLARES, _IS_CONSTANT, _IS_OURS = 1, 2, 4


def encoded(view: View, positions: Positions) -> list[int]:
    """Five numbers a token, with its place counted from the one before. None runs over a line's end."""
    numbers: list[int] = []
    last_line = last_column = 0
    for span, type, modifiers in _tokens(view):
        line, column = positions.position(span.source, span.start)
        for text in span.text.split("\n"):
            if text:
                length = len(text) if text.isascii() else positions.units(text)
                step = column - last_column * (line == last_line)
                numbers += line - last_line, step, length, TYPES.index(type), modifiers
                last_line, last_column = line, column
            line, column = line + 1, 0
    return numbers


def _tokens(view: View) -> Iterator[tuple[Span, str, int]]:
    source, language = view.source, view.document.dialect.language
    names = {each.name.span.start: each for each in view.document.names if each.name.span.source is source}
    keywords = {*KEYWORDS[language], *SYNONYMS[language], *COMMANDS * language.has_objects}
    for found in token_pattern(language, True).finditer(source.text):
        group = found.lastgroup or "end"
        if found[group] == "(*":
            yield Span(source, found.start(group), len(source.text)), "comment", 0
            return
        span, word = Span(source, *found.span(group)), found[group].lower()
        if group in _GROUPS:
            yield span, _GROUPS[group], 0
        elif group != "name":
            continue
        elif name := names.get(span.start):
            yield span, *_of_name(name)
        elif word in keywords:
            yield span, Kind.KEYWORD.token, 0
        elif forms_of(word, language):
            yield span, Kind.FUNCTION.token, _IS_OURS


def _of_name(name: Occurrence) -> tuple[str, int]:
    kind, home = kind_in_editor(name.declaration), name.declaration.name.span.source
    is_ours = not home.text or home.in_library
    return kind.token, _DECLARES * name.declares + _IS_CONSTANT * (kind is Kind.CONSTANT) + _IS_OURS * is_ours
