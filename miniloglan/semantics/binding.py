"""Which declaration a name means (the report's 1.3).

A name means the module's own declaration of it, or else that of its nearest prefix, or else what it means in
the enclosing module. The module at which this search succeeds, itself or through a prefix, is the name's
*minmod*: at run time the name lives in that module's record.

A name in the library's text means one of the library's declarations, whatever the program declares.
"""

from attrs import define

from miniloglan.semantics.modules import Declaration, Module
from miniloglan.syntax import tree
from miniloglan.syntax.library import concealed


@define(unsafe_hash=True)  # it never changes, but a frozen one is slow to make
class Binding:
    """A use of a name in the text of `user`. A name after a dot, and a standard one, have no minmod."""

    declaration: Declaration
    minmod: Module | None
    user: Module


def member(module: Module, key: str) -> Declaration | None:
    """The report's bdfctpref, as far as the prefix chain goes."""
    for layer in reversed(module.chain):
        if key in layer.declarations:
            return layer.declarations[key]
    return None


class Binder:
    """The report's bdfct and minmod. It remembers its answers, so deep nesting is searched once."""

    def __init__(self) -> None:
        self._found: dict[tuple[Module, str, bool], tuple[Declaration, Module] | None] = {}

    def find(self, module: Module | None, name: tree.Name) -> tuple[Declaration, Module] | None:
        if module is None:
            return None
        if (own := module.declarations.get(name.key)) and not name.span.source.in_library:
            return own, module
        question = module, name.key, name.span.source.in_library
        if question not in self._found:
            declaration = (_library_member if name.span.source.in_library else member)(module, name.key)
            self._found[question] = (
                (declaration, module) if declaration else self.find(module.enclosing, name)
            )
        return self._found[question]


def _library_member(module: Module, key: str) -> Declaration | None:
    if module.node.span.source.in_library:
        return member(module, concealed(key)) or member(module, key)
    found = module.declarations.get(concealed(key)) or module.declarations.get(key)
    return found if found and found.name.span.source.in_library else None


def total_identifier_list(module: Module) -> list[Declaration]:
    """The report's totidl. A name means its rightmost entry here."""
    layers = [layer for outer in module.surroundings for layer in outer.chain]
    return [declaration for layer in layers for declaration in layer.declarations.values()]


def barrier(holder: Module, key: str, user: Module, remote: bool) -> tuple[str, Module] | None:
    """The `taken`, `hidden` or `close` that keeps `user` from a member of `holder`, and whose it is."""
    for layer in reversed(holder.chain):
        if layer.protections:
            around = list(user.outward())
            if key in layer.protections.get("hidden", ()) and (
                layer not in around if remote else layer != holder
            ):
                return "hidden", layer
            closed = remote and key in layer.protections.get("close", ())
            if closed and not any(module.has_layer(layer) for module in around):
                return "close", layer
        if key in layer.declarations:
            break
        if key not in layer.protections.get("taken", (key,)):
            return "taken", layer
    return None


def overridden(routine: Module) -> Module | None:
    """The virtual that this one replaces."""
    return inherited_virtual(routine) if routine.node.virtual else None


def inherited_virtual(routine: Module) -> Module | None:
    """The virtual of a prefix whose name this routine declares again."""
    assert routine.enclosing
    layer, key = routine.enclosing, routine.name.key
    while layer.prefix and _inherits(layer, key):
        layer = layer.prefix
        if earlier := layer.declarations.get(key):
            return earlier if isinstance(earlier, Module) and earlier.node.virtual else None
    return None


def overrider(virtual: Module, concrete: Module) -> Module:
    """What a call of `virtual` runs in an object of `concrete`.

    The line of virtuals ends at a plain redeclaration, and at a layer that does not inherit the name.
    """
    assert virtual.enclosing
    for layer in concrete.chain[len(virtual.enclosing.chain) :]:
        if not _inherits(layer, virtual.name.key):
            break
        if later := layer.declarations.get(virtual.name.key):
            if not (isinstance(later, Module) and later.node.virtual):
                break
            virtual = later
    return virtual


def _inherits(layer: Module, key: str) -> bool:
    """Whether a name of its prefix gets past the prefix's `hidden` and its own `taken`."""
    assert layer.prefix
    is_hidden = key in layer.prefix.protections.get("hidden", ())
    return not is_hidden and key in layer.protections.get("taken", (key,))
