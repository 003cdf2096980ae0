"""Whether the names of a statement fit their uses.

The source has been checked, and renaming keeps a program proper. Without renaming, a pasted name may end up
free, or mean something of another kind or type. A statement is then an error as a whole.
"""

from typing import NamedTuple

from miniloglan.base import values
from miniloglan.base.faults import Failed
from miniloglan.reference.declarations import Declarer, Meaning, Scope, formals
from miniloglan.reference.renaming import spelling
from miniloglan.reference.rewriting import Expressions
from miniloglan.syntax import tree

# A type is its text, such as "arrayof real".
ARRAY = "arrayof "
NUMBERS = ("integer", "real")
ZEROS: dict[str, values.Value] = {"integer": 0, "real": 0.0, "boolean": False, "string": ""}
STANDARD = frozenset("abs sqrt sin cos atan exp ln entier round lower upper".split())
_LITERAL_TYPES = {type(zero): name for name, zero in ZEROS.items()}


class Misfit(Exception):
    def __init__(self, node: tree.Node, message: str) -> None:
        super().__init__(message)
        self.span = node.span
        self.message = message


class Shape(NamedTuple):
    """A header, with only the kind of each header within it. Two that match have one shape."""

    kind: str
    parameters: tuple[tuple[str, str], ...]
    result: str | None


def type_text(node: tree.TypeName | tree.Header | None) -> str:
    assert node
    return node.kind if isinstance(node, tree.Header) else ARRAY * node.dimensions + str(node.base)


def header_of(node: Declarer) -> tree.Module | tree.Header | None:
    """Of a procedure or function, formal or not."""
    if isinstance(node, tree.Group):
        return node.type if isinstance(node.type, tree.Header) else None
    return node if isinstance(node, tree.Module) and node.kind != "class" else None


def shape_of(header: tree.Module | tree.Header) -> Shape:
    parameters = tuple([(group.mode, type_text(group.type)) for group in formals(header)])
    return Shape(header.kind, parameters, type_text(header.result) if header.result else None)


def describe(meaning: Meaning) -> str:
    node = meaning.node
    if isinstance(node, tree.Group):
        return f"a {'formal' if header_of(node) else 'variable of type'} {type_text(node.type)}"
    return f"a {node.kind}" if isinstance(node, tree.Module) else "a constant"


def class_named(name: tree.Name, meaning: Meaning | None) -> tree.Module:
    if meaning and isinstance(meaning.node, tree.Module) and meaning.node.kind == "class":
        return meaning.node
    raise _wrong_kind(name, meaning, "a class")


def _wrong_kind(name: tree.Name, meaning: Meaning | None, wanted: str) -> Misfit:
    if meaning is None:
        return Misfit(name, f"`{spelling(name)}` is free: nothing declares it where this text is pasted")
    found = f"`{spelling(meaning.name)}` is {describe(meaning)}"
    return Misfit(name, f"wrong kind of name: {found} where this text is pasted, and {wanted} is needed")


_UNDER_WAY = object()


def constant(meaning: Meaning) -> values.Value:
    """Evaluated when first needed, so the order of constants does not matter."""
    assert isinstance(meaning.node, tree.Definition)
    if meaning.value is _UNDER_WAY:
        raise Misfit(meaning.name, f"the constant `{spelling(meaning.name)}` has come to depend on itself")
    if meaning.value is None:
        value, meaning.value = None, _UNDER_WAY
        try:
            Kinds(meaning.scope).type_of(meaning.node.value)
            value = _fold(meaning.node.value, meaning.scope)
        except Failed as failure:
            message = f"the constant `{spelling(meaning.name)}` has no value: {failure.fault.value[0]}"
            raise Misfit(meaning.name, message) from None
        finally:
            meaning.value = value
    found: values.Value = meaning.value
    return found


def _fold(node: tree.Expression, scope: Scope) -> values.Value:
    match node:
        case tree.Literal(_, value):
            return value
        case tree.Parenthesized(inner):
            return _fold(inner, scope)
        case tree.Unary(symbol, operand):
            return values.unary(symbol, _fold(operand, scope))
        case tree.Operation(operands, operators):
            value = _fold(operands[0], scope)
            for symbol, operand in zip(operators, operands[1:], strict=True):
                value = values.binary(symbol, value, _fold(operand, scope))
            return value
    assert isinstance(node, tree.Name)
    if not isinstance(scope[node.key].node, tree.Definition):
        raise _wrong_kind(node, scope[node.key], "a constant")
    return constant(scope[node.key])


def name_and_arguments(node: tree.Expression) -> tuple[tree.Name, Expressions]:
    """Of a variable, an element or a call."""
    target, arguments = (node.target, node.arguments) if isinstance(node, tree.Apply) else (node, ())
    assert isinstance(target, tree.Name)
    return target, arguments


def operator_type(symbol: str, left: str, right: str) -> str | None:
    if symbol in ("and", "or"):
        return "boolean" if left == right == "boolean" else None
    if symbol in ("div", "mod"):
        return "integer" if left == right == "integer" else None
    if left not in NUMBERS or right not in NUMBERS:
        return "boolean" if symbol in ("=", "=/=") and left == right and left in ZEROS else None
    if symbol not in ("+", "-", "*", "/"):
        return "boolean"
    return "integer" if left == right == "integer" and symbol != "/" else "real"


class Kinds:
    """The rules of kind and type in one scope. Each method raises Misfit."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope

    def check(self, node: tree.Statement) -> None:
        """A statement's own names, and not those of the statements within it."""
        match node:
            case tree.Assignment((target,), value):
                self._expect(value, self._variable(target))
            case tree.Call(tree.Name() as name, arguments):
                self._arguments(name, self._routine(name, "procedure"), arguments)
            case tree.NewStatement(new):
                class_named(new.name, self.scope.get(new.name.key))
            case tree.If(condition) | tree.While(condition) if condition:
                self._expect(condition, "boolean")
            case tree.For(variable, first, last):
                self._demand(variable, self._variable(variable), ("integer",))
                self._expect(first, "integer")
                self._expect(last, "integer")
            case tree.Dim(target, lower, upper):
                self._element(target, self._variable(target))
                self._expect(lower, "integer")
                self._expect(upper, "integer")
            case tree.Command("print", items):
                for item in items:
                    self._demand(item, self.type_of(item), tuple(ZEROS))
            case tree.Command("read", targets):
                for target in targets:
                    self._demand(target, self._variable(target), NUMBERS)

    def type_of(self, node: tree.Expression) -> str:
        match node:
            case tree.Name() | tree.Apply():
                return self._named(node)
            case tree.Literal(kind):
                return kind
            case tree.Parenthesized(inner):
                return self.type_of(inner)
            case tree.Unary(symbol, operand):
                return self._demand(
                    operand, self.type_of(operand), ("boolean",) if symbol == "not" else NUMBERS
                )
        assert isinstance(node, tree.Operation)
        left = self.type_of(node.operands[0])
        for symbol, operand in zip(node.operators, node.operands[1:], strict=True):
            right = self.type_of(operand)
            if not (found := operator_type(symbol, left, right)):
                raise _wrong_type(node, f"`{symbol}` gets {left} and {right}")
            left = found
        return left

    def _named(self, node: tree.Expression) -> str:
        name, arguments = name_and_arguments(node)
        meaning = self.scope.get(name.key)
        if meaning is None and name.key in STANDARD and len(arguments) == 1:
            return self._standard(name.key, arguments[0])
        if meaning and isinstance(meaning.node, tree.Definition) and not arguments:
            return _LITERAL_TYPES[type(constant(meaning))]
        if meaning and (header := header_of(meaning.node)) and header.result:
            self._arguments(name, header, arguments)
            return type_text(header.result)
        return self._variable(node, "an array or a function" if arguments else "a value")

    def _standard(self, function: str, argument: tree.Expression) -> str:
        found = self.type_of(argument)
        if function in ("lower", "upper"):
            self._element(argument, found)
            return "integer"
        self._demand(argument, found, NUMBERS)
        return found if function == "abs" else "integer" if function in ("entier", "round") else "real"

    def _variable(self, node: tree.Expression, wanted: str = "a variable") -> str:
        if not isinstance(node, tree.Name | tree.Apply):
            raise _wrong_type(node, "this value is given for an output parameter")
        name, indices = name_and_arguments(node)
        meaning = self.scope.get(name.key)
        if not (meaning and isinstance(meaning.node, tree.Group)) or header_of(meaning.node):
            raise _wrong_kind(name, meaning, wanted)
        found = type_text(meaning.node.type)
        for index in indices:
            found = self._element(name, found)
            self._expect(index, "integer")
        return found

    def _routine(self, name: tree.Name, kind: str) -> tree.Module | tree.Header:
        meaning = self.scope.get(name.key)
        header = header_of(meaning.node) if meaning else None
        if not header or header.kind != kind:
            raise _wrong_kind(name, meaning, f"a {kind}")
        return header

    def _arguments(self, name: tree.Name, header: tree.Module | tree.Header, arguments: Expressions) -> None:
        if len(groups := formals(header)) != len(arguments):
            takes = f"{len(groups)} argument{'s' * (len(groups) != 1)}"
            raise _wrong_type(name, f"`{spelling(name)}` takes {takes} and gets {len(arguments)}")
        for group, argument in zip(groups, arguments, strict=True):
            wanted = group.type
            if not isinstance(wanted, tree.Header):
                if group.mode == "output":
                    self._demand(argument, self._variable(argument), (type_text(wanted),))
                else:
                    self._expect(argument, type_text(wanted))
            elif not isinstance(argument, tree.Name):
                raise _wrong_type(argument, f"this value is given for a formal {wanted.kind}")
            elif shape_of(self._routine(argument, wanted.kind)) != shape_of(wanted) and not wanted.bare:
                raise _wrong_type(argument, f"`{spelling(argument)}` does not have the formal's header")

    def _expect(self, node: tree.Expression, wanted: str) -> None:
        self._demand(node, self.type_of(node), NUMBERS if wanted == "real" else (wanted,))

    def _demand(self, node: tree.Node, found: str, allowed: tuple[str, ...]) -> str:
        if found not in allowed:
            raise _wrong_type(node, f"this is {found} and not {' or '.join(allowed)}")
        return found

    def _element(self, node: tree.Node, found: str) -> str:
        if not found.startswith(ARRAY):
            raise _wrong_type(node, f"this is {found} and not an array")
        return found.removeprefix(ARRAY)


def _wrong_type(node: tree.Node, what: str) -> Misfit:
    return Misfit(node, f"wrong kind of name: where this text is pasted, {what}")
