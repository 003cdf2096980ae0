"""Each name in a program's text, with the declaration that it stands for."""

import re
from collections.abc import Iterator

from attrs import frozen

from miniloglan.base.source import Source, Span
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.binding import Binding, member
from miniloglan.semantics.modules import Declaration, Module
from miniloglan.syntax import tree
from miniloglan.syntax.library import concealed

_LAST_WORD = re.compile(r"\w+\Z")


@frozen
class Occurrence:
    """`binding` is None where the name is declared, closed, hidden or taken, or `closes` its module."""

    name: tree.Name
    declaration: Declaration
    binding: Binding | None = None
    closes: bool = False

    @property
    def declares(self) -> bool:
        return self.name is self.declaration.name


class Occurrences:
    """Only those that are written: `function` declares `result`, and a repair may make a name up."""

    def __init__(self, analysis: Analysis | None) -> None:
        found = {each.name: each for each in (_occurrences(analysis) if analysis else ())}
        self._all = [each for name, each in found.items() if _is_written(name)]

    def __iter__(self) -> Iterator[Occurrence]:
        return iter(self._all)

    def at(self, source: Source, offset: int) -> Occurrence | None:
        """The name under a cursor, or just before it."""
        for each in self._all:
            if (span := each.name.span).source is source and span.start <= offset <= span.end:
                return each
        return None

    def of(self, *declarations: Declaration) -> list[Occurrence]:
        """Compared by their name's node, since a signal shares its parameters with all its handlers."""
        names = {declaration.name for declaration in declarations}
        found = [each for each in self._all if each.declaration.name in names]
        return sorted(found, key=lambda each: (each.name.span.source.path, each.name.span.start))


def _occurrences(analysis: Analysis) -> Iterator[Occurrence]:
    for module in analysis.modules.values():
        for declaration in module.declarations.values():
            yield Occurrence(declaration.name, declaration)
            if isinstance(declaration, Module) and (last := _closing_name(declaration)):
                yield Occurrence(last, declaration, closes=True)
        for node in module.node.declarations:
            for name in node.names if isinstance(node, tree.Protection) else ():
                if protected := member(module, name.key):
                    yield Occurrence(name, protected)
    for name, binding in analysis.bindings.items():
        yield Occurrence(name, binding.declaration, binding)


def _closing_name(module: Module) -> tree.Name | None:
    whole, spelling = module.node.span, module.name.span.text
    last = _LAST_WORD.search(whole.source.text, whole.end - len(spelling) - 1, whole.end)
    if not last or tree.key_of(last[0]) != tree.key_of(spelling):
        return None
    return tree.Name(last[0], span=Span(whole.source, *last.span()))


def _is_written(name: tree.Name) -> bool:
    text = name.span.text
    return bool(text) and name.text in (text, concealed(text))
