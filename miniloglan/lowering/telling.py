"""What code that `tells_uses` tells its watch. Any other code gets nothing from here."""

from miniloglan.ir import code
from miniloglan.ir.code import Const, Expression
from miniloglan.lowering.context import Context
from miniloglan.semantics.modules import Module
from miniloglan.syntax import tree


def used(at: Context, node: tree.Name | tree.This, record: Expression) -> Expression:
    """A name has reached this record. It is told only where scopings could give it another meaning."""
    if at.plan.mode.tells_uses and (isinstance(node, tree.This) or _depends_on_scope(at, node)):
        at.out.do("tell use", Const(at.site(node.span)), record)
    return record


def followed(at: Context, node: tree.Node, reference: Expression) -> Expression:
    """The way to an attribute or an element leads through this reference."""
    if at.plan.mode.tells_uses:
        if isinstance(reference, code.Field | code.Element):
            at.out.do("tell way", Const(at.site(node.span)), code.AddressOf(reference))
        elif isinstance(reference, code.Addressed):
            at.out.do("tell way", Const(at.site(node.span)), reference.address)
    return reference


def _depends_on_scope(at: Context, name: tree.Name) -> bool:
    """Two copies of a class or a plain routine are alike, until a name in them tells them apart."""
    use = at.analysis.bindings[name]
    is_alike = isinstance(use.declaration, Module) and not use.declaration.node.virtual
    return not is_alike and use.minmod not in (use.user, at.plan.main)
