"""Warns where the original's `sign` would take more than its argument.

There it reaches to the end of the expression, parentheses or not: `sign(i) * i` is `sign(i * i)`.
"""

from miniloglan.base.diagnostics import Diagnostic, warning
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.standard import Standard
from miniloglan.syntax import tree


def sign_warnings(analysis: Analysis) -> list[Diagnostic]:
    signs = {
        node for node, form in analysis.calls.items() if isinstance(form, Standard) and form.name == "sign"
    }
    found = []
    for node in tree.walk(analysis.syntax.main) if signs else ():
        if not isinstance(node, tree.Operation) or tree.PRECEDENCE[node.operators[0]] < tree.PRECEDENCE["+"]:
            continue
        for left, operator, right in zip(node.operands, node.operators, node.operands[1:], strict=False):
            is_product_of_signs = operator == "*" and right in signs  # which is the sign of the product
            if not is_product_of_signs and (call := _sign_at_end(left, signs)):
                message = (
                    f"the original's `sign` would also take the `{operator}` after it, and all that follows"
                )
                hint = "put the call in parentheses, as in `(sign(x))`, and both read it alike"
                found.append(warning("sign", message, call.span, help=hint))
    return found


def _sign_at_end(node: tree.Node, signs: set[tree.Node]) -> tree.Node | None:
    """The call that an operand ends in, with no parenthesis to close it off."""
    while node not in signs:
        parts = tree.children(node)
        if not parts or parts[-1].span.end != node.span.end:
            return None
        node = parts[-1]
    return node
