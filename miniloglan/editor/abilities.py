"""What the client says that it can take. Where it says nothing, it gets the protocol's first forms."""

from functools import reduce
from typing import Any

from attrs import frozen
from lsprotocol import types as lsp

from miniloglan.editor.kinds import Kind

# Every client knows the kinds of symbols, and of completions, up to this one.
_LAST_OLD_KIND = 18


@frozen
class Abilities:
    _said: lsp.ClientCapabilities

    def has(self, path: str) -> Any:
        return reduce(lambda part, name: getattr(part, name, None), path.split("."), self._said.text_document)

    @property
    def reads_markdown(self) -> bool:
        return list(self.has("hover.content_format") or ())[:1] == [lsp.MarkupKind.Markdown]

    def symbol(self, kind: Kind) -> lsp.SymbolKind:
        is_known = kind.symbol <= _LAST_OLD_KIND or self.has("document_symbol.symbol_kind.value_set")
        return kind.symbol if is_known else Kind.VARIABLE.symbol

    def item(self, kind: Kind) -> lsp.CompletionItemKind:
        is_known = kind.item <= _LAST_OLD_KIND or self.has("completion.completion_item_kind.value_set")
        return kind.item if is_known else Kind.VARIABLE.item
