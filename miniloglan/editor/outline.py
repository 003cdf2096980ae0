"""The module tree with what each module declares, as the protocol's symbols."""

from lsprotocol import types as lsp

from miniloglan.base.diagnostics import visible
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import Source
from miniloglan.editor.hover import signature
from miniloglan.editor.positions import Positions
from miniloglan.semantics.modules import Constant, Declaration, Module, Signal, Variable

# Clients and JSON libraries recurse on the answer. Deeper symbols are listed beside those of this level.
_DEEPEST_LEVEL = 40


def symbols(
    module: Module, source: Source, dialect: Dialect, positions: Positions
) -> list[lsp.DocumentSymbol]:
    """Of what stands inside `module` and in `source`, in the order of the text."""
    found = []
    named = [each for each in module.declarations.values() if not isinstance(each, Module)]
    own = [each for each in named if each is not module.result and module.kind != "handler"]
    inside: list[Declaration] = [*own, *module.children]
    for declaration in sorted(inside, key=lambda each: each.name.span.start):
        if declaration.name.span.source is source:
            found += symbols_of(declaration, source, dialect, positions)
    return found


def symbols_of(
    declaration: Declaration, source: Source, dialect: Dialect, positions: Positions
) -> list[lsp.DocumentSymbol]:
    """The declaration's own symbol comes first."""
    place = positions.range(declaration.name.span)
    symbol = lsp.DocumentSymbol(declaration.name.text, _kind(declaration), place, place)
    if symbol.kind is not lsp.SymbolKind.Namespace:
        symbol.detail = visible(signature(declaration, dialect))
    if not isinstance(declaration, Module):
        return [symbol]
    symbol.range = positions.range(declaration.node.span)
    inside = symbols(declaration, source, dialect, positions)
    if declaration.level >= _DEEPEST_LEVEL:
        return [symbol, *inside]
    symbol.children = inside
    return [symbol]


def _kind(declaration: Declaration) -> lsp.SymbolKind:
    match declaration:
        case Variable():
            return lsp.SymbolKind.Variable
        case Constant():
            return lsp.SymbolKind.Constant
        case Signal():
            return lsp.SymbolKind.Event
        case Module(kind="procedure" | "function"):
            return lsp.SymbolKind.Function
    return lsp.SymbolKind.Class if declaration.is_class else lsp.SymbolKind.Namespace
