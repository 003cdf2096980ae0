"""The place at which the user is typing: the module around it, and the tokens that lead up to it.

What is half typed seldom has the tree that is meant, so completion and signature help read those tokens.
"""

import re
from contextlib import suppress

from attrs import evolve, frozen

from miniloglan.base.diagnostics import Refused
from miniloglan.base.host import deep_recursion
from miniloglan.base.source import Source, Span
from miniloglan.editor.workspace import View
from miniloglan.semantics.analysis import Analysis, last_name
from miniloglan.semantics.expressions import Expressions
from miniloglan.semantics.modules import Declaration, Module
from miniloglan.syntax import tree
from miniloglan.syntax.matching import BUILDERS, match
from miniloglan.syntax.reuse import changed
from miniloglan.syntax.tokens import Token, scan

_LONGEST_OPERAND = 100
# An edit without any of these changes neither the modules nor, but for its own line, what they declare.
_STRUCTURE = re.compile(
    r"""(?i)\b(?:unit|block|class|proc|function|begin|end|handlers|when|var|const|signal|include)\b|\(\*|\*\)"""
)


@frozen
class Cursor:
    """`tokens` lack the word that is being typed. They `are_statements` after the module's declarations."""

    analysis: Analysis
    module: Module
    tokens: list[Token]
    are_statements: bool

    def word(self, place: int) -> str:
        return self.tokens[place].word.lower() if -len(self.tokens) <= place < len(self.tokens) else ""

    def holder(self, stop: int) -> Module | None:
        """The class of the operand that ends before the token `stop`."""
        operand = self._operand(stop)
        return self._checker().holder(operand) if operand else None

    def declaration(self, stop: int) -> Declaration | None:
        """What the name before the token `stop` means, alone or after a dot."""
        named = self._operand(stop)
        if isinstance(named, tree.New):
            named = tree.Attribute(named.owner, named.name) if named.owner else named.name
        return self._checker().declaration(named) if named and last_name(named) else None

    def _operand(self, stop: int) -> tree.Expression | None:
        """The longest that ends there."""
        dialect = self.analysis.dialect
        tokens = self.tokens[:stop][-_LONGEST_OPERAND:]
        end = [evolve(last, type="<end>") for last in tokens[-1:]]
        rule = "designator" if dialect.has_objects else "variable"
        for start in range(len(tokens)):
            found = match(part := tokens[start:] + end, dialect.language, rule)
            if found and found.end == len(part) - 1:
                operand: tree.Expression = BUILDERS[dialect.language](part, dialect).build(found)
                return operand
        return None

    def _checker(self) -> Expressions:
        """What it finds out goes nowhere."""
        analysis = self.analysis
        return Expressions(Analysis(analysis.syntax, binder=analysis.binder), self.module)


def is_only_typing(known: Source, source: Source, offset: int) -> bool:
    """Whether what was found out of an older text still holds at a cursor in the new one."""
    start, old_stop, new_stop = changed(known.text, source.text)
    line_start = source.text.rfind("\n", 0, start) + 1
    old, new = known.text[line_start : old_stop + 1], source.text[line_start : new_stop + 1]
    is_near = start <= offset and "\n" not in source.text[offset:new_stop].rstrip()
    return old == new or (is_near and not _STRUCTURE.search(f"{old} {new}"))


@deep_recursion()
def cursor_at(view: View, source: Source, offset: int) -> Cursor | None:
    """None inside a comment or a string. `source` is the view's own, or has only been typed in since."""
    if not view.document.program:
        return None
    analysis = view.document.program.analysis
    known = min(offset, changed(view.source.text, source.text)[0])
    place = len(source.text[:known].rstrip())  # a module that lacks its `end` stops at its last token
    places = view.document.outward(Span(view.source, place, place))
    module = next(filter(None, (_around(each, analysis.main) for each in places)), analysis.main)
    before = [each for each in module.children if _is_before(each.node.span, places[0])]
    last = max(before, key=lambda each: each.node.span.end, default=None)
    start = last.node.span.end if last else module.node.span.start * module.node.span.contains(places[0])
    with suppress(Refused):
        typed = Source(source.path, source.text[start:offset])
        tokens = scan(typed, analysis.dialect.language, is_damaged=True)[0][:-1]
        if not any(_hides_the_rest(token) for token in tokens if token.type == "<stray>"):
            if tokens and tokens[-1].end == len(typed.text) and tokens[-1].word.isidentifier():
                tokens.pop()
            has_begun = any(token.type in ("begin", "handlers", "when") for token in tokens)
            return Cursor(analysis, module, tokens, has_begun or bool(last and last.kind == "block"))
    return None


def _around(place: Span, module: Module) -> Module | None:
    """The innermost module that a place is in, past its first character."""
    inner = next(filter(None, (_around(place, child) for child in module.children)), None)
    whole = module.node.span
    return inner or (module if whole.contains(place) and whole.start < place.start else None)


def _is_before(span: Span, place: Span) -> bool:
    return span.source is place.source and span.end <= place.start


def _hides_the_rest(stray: Token) -> bool:
    return stray.word == "(*" or (stray.word in "\"'" and "\n" not in stray.source.text[stray.start :])
