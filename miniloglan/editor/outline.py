"""The module tree with what each module declares, and the tree of prefixes, as the protocol's symbols."""

from collections.abc import Iterator

from attrs import frozen
from lsprotocol import types as lsp

from miniloglan.base.diagnostics import visible
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import Source
from miniloglan.editor.abilities import Abilities
from miniloglan.editor.hover import signature
from miniloglan.editor.kinds import Kind, kind_in_editor
from miniloglan.editor.positions import Positions
from miniloglan.semantics.modules import Declaration, Module

# Clients and JSON libraries recurse on the answer. Deeper symbols are listed beside those of this level.
_DEEPEST_LEVEL = 40


@frozen
class Outline:
    source: Source
    dialect: Dialect
    positions: Positions
    client: Abilities

    def inside(self, module: Module) -> list[lsp.DocumentSymbol]:
        """Of what stands in `module` and in the source, in the order of the text."""
        named = [each for each in module.declarations.values() if not isinstance(each, Module)]
        own = [each for each in named if each is not module.result and module.kind != "handler"]
        found: list[Declaration] = [*own, *module.children]
        found = [each for each in found if each.name.span.source is self.source]
        return [
            made for each in sorted(found, key=lambda each: each.name.span.start) for made in self.of(each)
        ]

    def of(self, declaration: Declaration) -> list[lsp.DocumentSymbol]:
        """The declaration's own symbol comes first. One whose name is missing has none."""
        inside = self.inside(declaration) if isinstance(declaration, Module) else []
        if not declaration.name.text:
            return inside
        symbol = self._symbol(declaration)
        if not isinstance(declaration, Module) or declaration.level >= _DEEPEST_LEVEL:
            return [symbol, *inside]
        symbol.children = inside
        return [symbol]

    def item(self, module: Module, data: object) -> lsp.TypeHierarchyItem:
        made, uri = self._symbol(module), self.positions.uri(module.node.span.source)
        places = made.range, made.selection_range
        return lsp.TypeHierarchyItem(module.title or "?", made.kind, uri, *places, None, made.detail, data)

    def _symbol(self, declaration: Declaration) -> lsp.DocumentSymbol:
        kind, place = kind_in_editor(declaration), self.positions.range(declaration.name.span)
        whole = self.positions.range(declaration.node.span) if isinstance(declaration, Module) else place
        detail = None if kind is Kind.BLOCK else visible(signature(declaration, self.dialect))
        return lsp.DocumentSymbol(declaration.name.text, self.client.symbol(kind), whole, place, detail)


def flat(
    symbols: list[lsp.DocumentSymbol], uri: str, around: str | None = None
) -> Iterator[lsp.SymbolInformation]:
    for each in symbols:
        place = lsp.Location(uri, each.range)
        yield lsp.SymbolInformation(name=each.name, kind=each.kind, location=place, container_name=around)
        yield from flat(list(each.children or ()), uri, each.name)
