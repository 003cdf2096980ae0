"""The kinds of words that an editor tells apart, with the protocol's three names for each."""

from enum import Enum

from lsprotocol.types import CompletionItemKind as Item
from lsprotocol.types import SymbolKind as Symbol

from miniloglan.semantics.modules import Declaration
from miniloglan.semantics.types import kind_of


class Kind(Enum):
    VARIABLE = Item.Variable, Symbol.Variable, "variable"
    PARAMETER = Item.Variable, Symbol.Variable, "parameter"
    CONSTANT = Item.Constant, Symbol.Constant, "variable"
    SIGNAL = Item.Event, Symbol.Event, "event"
    TYPE = Item.TypeParameter, Symbol.Variable, "typeParameter"
    CLASS = Item.Class, Symbol.Class, "class"
    FUNCTION = Item.Function, Symbol.Function, "function"
    BLOCK = Item.Module, Symbol.Namespace, "namespace"
    KEYWORD = Item.Keyword, Symbol.Key, "keyword"

    def __init__(self, item: Item, symbol: Symbol, token: str) -> None:
        self.item, self.symbol, self.token = item, symbol, token


_KINDS = {kind.name.lower(): kind for kind in Kind}
_KINDS |= {"procedure": Kind.FUNCTION, "coroutine": Kind.CLASS, "process": Kind.CLASS}


def kind_in_editor(declaration: Declaration) -> Kind:
    return _KINDS.get(kind_of(declaration).removeprefix("formal "), Kind.BLOCK)
