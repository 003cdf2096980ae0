"""Declared types, as far as a run needs them: they say what `o.a` means, and tell a call from an element.

Every other type shows in the value itself.
"""

from miniloglan.reference.loglan82.units import Declaration, Type, Unit
from miniloglan.syntax import tree

_UNKNOWN = Type("")


def declaration_of(node: tree.Expression, text: Unit) -> Declaration | None:
    """What `a` or `o.a` means in the text of a module. None for a standard name, and for any other form."""
    if isinstance(node, tree.Name):
        binding = text.binding(node)
        return binding.declaration if binding else None
    return attribute_of(node.owner, node.name, text) if isinstance(node, tree.Attribute) else None


def attribute_of(owner: tree.Expression, name: tree.Name, text: Unit) -> Declaration | None:
    owner_class = type_of(owner, text).base
    assert isinstance(owner_class, Unit)
    return owner_class.attribute(name)


def unit_named(name: tree.Expression, text: Unit) -> Unit:
    declaration = declaration_of(name, text)
    assert declaration
    return declaration.unit


def is_call(node: tree.Apply, text: Unit) -> bool:
    declaration = declaration_of(node.target, text)
    return _takes_arguments(declaration) if declaration else isinstance(node.target, tree.Name)


def _takes_arguments(declaration: Declaration | None) -> bool:
    """`f(1)` is an element of `f`'s result if `f` has no parameters."""
    return bool(declaration and declaration.kind != "variable" and declaration.unit.parameters)


def is_variable(node: tree.Expression, text: Unit) -> bool:
    if isinstance(node, tree.Apply):
        return not is_call(node, text)
    declaration = declaration_of(node, text)
    return declaration is not None and declaration.kind == "variable"


def type_of(node: tree.Expression, text: Unit) -> Type:
    match node:
        case tree.Name() | tree.Attribute():
            return _type_of_named(declaration_of(node, text))
        case tree.Apply(target=tree.Name() as name) if not text.binding(name):
            return type_of(node.arguments[0], text) if name.key == "copy" else _UNKNOWN
        case tree.Apply(target=tree.Name() | tree.Attribute()):
            declaration = declaration_of(node.target, text)
            base, dimensions = _type_of_named(declaration)
            return Type(base, dimensions - (0 if _takes_arguments(declaration) else len(node.arguments)))
        case tree.Apply():
            base, dimensions = type_of(node.target, text)
            return Type(base, dimensions - len(node.arguments))
        case tree.New(owner=owner) if owner:
            made = attribute_of(owner, node.name, text)
            assert made
            return Type(made.unit)
        case tree.New() | tree.This() | tree.Qua():
            return Type(unit_named(node.name, text))
        case tree.Parenthesized():
            return type_of(node.inner, text)
    return _UNKNOWN


def _type_of_named(declaration: Declaration | None) -> Type:
    if declaration and declaration.kind in ("unit", "formal routine"):
        declaration = declaration.unit.result
    return declaration.type if declaration and declaration.kind == "variable" else _UNKNOWN
