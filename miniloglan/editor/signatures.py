"""The parameters of the call whose arguments are being typed."""

from attrs import frozen

from miniloglan.base.dialect import Dialect
from miniloglan.editor.cursor import Cursor
from miniloglan.semantics import standard, types
from miniloglan.semantics.modules import Declaration, Module, Signal, Variable
from miniloglan.syntax import tree
from miniloglan.syntax.printer import one_line


@frozen
class Signature:
    name: str
    parameters: list[str]
    result: types.Type | None = None

    def parts(self) -> tuple[str, list[tuple[int, int]]]:
        """Its text, and where each parameter stands in that."""
        text = f"{self.name}("
        places: list[tuple[int, int]] = []
        for parameter in self.parameters:
            text += "; " * bool(places)
            places.append((len(text), len(text + parameter)))
            text += parameter
        return text + (f"): {self.result}" if self.result else ")"), places


def signatures(cursor: Cursor) -> tuple[list[Signature], int]:
    """Each form of the innermost open call, and the number of the argument. An index is no call."""
    depth = commas = 0
    for place in reversed(range(len(cursor.tokens))):
        kind = cursor.tokens[place].type
        if kind in (";", "begin", "then", "else", "do", "unit"):
            break
        commas += kind == "," and not depth
        depth += (kind == ")") - (kind == "(")
        if depth < 0:
            if place and (found := _called(cursor, place)):
                return found, commas
            depth = commas = 0
    return [], 0


def _called(cursor: Cursor, parenthesis: int) -> list[Signature]:
    dialect = cursor.analysis.dialect
    if declaration := cursor.declaration(parenthesis):
        header, parameters = types.header_of(declaration), _parameters(declaration, dialect)
        return [Signature(declaration.name.text, parameters, header and header.result)] * bool(parameters)
    forms = standard.forms_of(cursor.word(parenthesis - 1), dialect) * (cursor.word(parenthesis - 2) != ".")
    return [
        Signature(form.name, [*map(str, form.parameters)], form.result) for form in forms if form.parameters
    ]


def _parameters(declaration: Declaration, dialect: Dialect) -> list[str]:
    """Those of a prefix come first."""
    groups: tuple[tree.Group, ...] = ()
    if isinstance(declaration, Module):
        groups = tuple(group for layer in declaration.chain for group in layer.node.parameters)
    elif isinstance(declaration, Signal):
        groups = declaration.groups
    elif isinstance(declaration, Variable) and isinstance(declaration.written_type, tree.Header):
        groups = declaration.written_type.parameters
    return [
        one_line(tree.Group(group.names[place : place + 1], group.type, group.mode), dialect)
        for group in groups
        for place in range(len(group.names) or 1)
    ]
