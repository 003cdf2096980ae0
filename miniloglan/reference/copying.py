"""The copy rule in full (the report's 1.6): a call becomes a block that holds the routine's text.

An input parameter becomes a variable that starts as its argument. Any other is replaced by its argument.
"""

from attrs import evolve

from miniloglan.reference.declarations import RESULT, variable
from miniloglan.reference.kinds import name_and_arguments
from miniloglan.reference.renaming import DeepRenamer, Text
from miniloglan.reference.rewriting import Expressions, Rewriter, Statements
from miniloglan.syntax import tree


def copy(
    routine: tree.Module, arguments: Expressions, target: tree.Expression | None, text: Text
) -> tree.Module:
    """The generated block. A function's result goes to `target`."""
    own = {name.key: text.fresh(name.text) for group in routine.parameters for name in group.names}
    routine = DeepRenamer(own, text).within(routine)
    given = iter(arguments)
    variables, before, after, actuals = [], [], [], {}
    for group in routine.parameters:
        for name in group.names:
            if group.mode == "output" or isinstance(group.type, tree.Header):
                actuals[name.key] = next(given)
                continue
            variables.append(variable(name, group.type))
            if group.mode != RESULT:
                before.append(tree.Assignment((name,), next(given)))
            elif target:
                after.append(tree.Assignment((target,), name))
    block = evolve(routine, kind="block", parameters=(), result=None)
    block = _Substituter(actuals, text).module(block)
    if variables and block.prefix:  # the arguments are evaluated before the prefix's statements run
        block = tree.Module("block", body=(block,), span=block.span)
    return evolve(block, declarations=(*variables, *block.declarations), body=(*before, *block.body, *after))


class _Substituter(Rewriter):
    """Formals and arguments both have fresh names, so nothing is captured."""

    def __init__(self, actuals: dict[str, tree.Expression], text: Text) -> None:
        self.actuals, self.text = actuals, text

    def expression(self, node: tree.Expression) -> tree.Expression:
        if not isinstance(node, tree.Name | tree.Apply):
            return super().expression(node)
        formal, indices = name_and_arguments(node)
        name, first_indices = name_and_arguments(self.actuals.get(formal.key, formal))
        name, indices = evolve(name, span=formal.span), first_indices + self.expressions(indices)
        return tree.Apply(name, indices, span=node.span) if indices else name

    def statement(self, node: tree.Statement) -> Statements:
        (new,) = super().statement(node)
        if not isinstance(new, tree.For):
            return (new,)
        counter = self.expression(new.variable)
        return (
            evolve(new, variable=counter) if isinstance(counter, tree.Name) else self._loop(new, counter),
        )

    def _loop(self, node: tree.For, element: tree.Expression) -> tree.Module:
        """`for` cannot count with an array's element."""
        first, last = tree.Name(self.text.fresh("first")), tree.Name(self.text.fresh("last"))
        test, sign = (">=", "-") if node.downward else ("<=", "+")
        step = tree.Assignment((element,), tree.Operation((element, tree.Literal("integer", 1)), (sign,)))
        body = (
            tree.Assignment((first,), node.first),
            tree.Assignment((last,), node.last),
            tree.Assignment((element,), first),
            tree.While(tree.Operation((element, last), (test,)), (*node.body, step)),
        )
        bounds = tuple([variable(name, tree.TypeName("integer")) for name in (first, last)])
        return tree.Module("block", declarations=bounds, body=body)
