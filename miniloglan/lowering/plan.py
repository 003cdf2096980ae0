"""What is decided for a whole program before it is lowered: numbers, records, and how long each lives."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from miniloglan.base import graph
from miniloglan.ir import layout
from miniloglan.ir.code import LINK, OWN, Expression, Mode, Shape
from miniloglan.ir.layout import Cell, Layout
from miniloglan.lowering.survey import Survey
from miniloglan.program import Program
from miniloglan.semantics import types
from miniloglan.semantics.modules import Module, Signal, Variable
from miniloglan.semantics.standard import SIGNALS
from miniloglan.syntax import tree

# The texts of a family of prefixed modules are joined for each of them while that multiplies the code by
# no more than this, or stays under so many nodes; and while no chain is longer than this.
_GROWTH, _SMALL_FAMILY, _LONGEST_JOINED = 4, 5000, 40


DIVISIONS = ("/", "div", "mod")


class Plan:
    def __init__(self, program: Program, mode: Mode) -> None:
        self.program = program
        self.mode = mode
        self.analysis = program.analysis
        self.main = self.analysis.main
        self.survey = Survey(self.analysis)
        self.modules = self.survey.modules
        self.handlers = [module for module in self.modules if module.kind == "handler"]
        self.has_processes = self.survey.has_processes or mode.on_nodes
        self.numbers = self._number()
        self.apart = self._texts_apart()
        self.cells: dict[Variable, Cell] = {}
        self.layouts: dict[Module, Layout] = {}
        self._lay_out()
        self._acts: dict[tree.Node, bool] = {}

    def _number(self) -> dict[Module, int]:
        """Each module just before those that it prefixes, so that `in` tests a range."""
        extended: dict[Module | None, list[Module]] = {}
        for module in reversed(self.modules):
            extended.setdefault(module.prefix, []).append(module)
        numbers: dict[Module, int] = {}
        # Blocks and handlers come last, so that a new one leaves the numbers of the units as they were.
        pending = sorted(extended[None], key=lambda each: bool(each.node.name) or each is self.main)
        while pending:
            module = pending.pop()
            numbers[module] = layout.FIRST_MODULE + len(numbers)
            pending += extended.get(module, ())
        return numbers

    def span(self, layer: Module) -> range:
        """The numbers of the modules that have this layer."""
        return range(self.numbers[layer], self.numbers[layer] + len(layer.extensions))

    def shape(self, module: Module) -> Shape:
        return Shape(
            module,
            self.layouts[module],
            self.span(module)[-1],
            self.numbers[module.enclosing] if module.enclosing else 0,
            len(module.chain) - 1,
            self.program.complements.distances(module),
            module.is_coroutine,
            module in self.mortal,
            module in self.around_processes,
        )

    # Records

    def _texts_apart(self) -> set[Module]:
        """The texts that are called on their object, not joined: those that an `inner` in a nested block
        runs, and all of a family that joining would make too large."""
        apart: set[Module] = set()
        for layer, (_, holder) in self.analysis.inners.items():
            if holder is not layer:
                apart.update(layer.extensions[1:])
        sizes = self.survey.sizes
        for root in self.modules:
            if (
                root.prefix
                or self.mode.observed
                or self._hidden_layers(root) in (layout.COROUTINE, layout.PROCESS)
            ):
                continue
            instances = self.survey.instances(root)
            joined = sum(sizes[layer] for module in instances for layer in module.chain)
            if joined > max(_SMALL_FAMILY, _GROWTH * sum(sizes[each] for each in root.extensions)) or any(
                len(module.chain) > _LONGEST_JOINED for module in instances
            ):
                apart.update(root.extensions)
        return apart

    def _lay_out(self) -> None:
        shared = {use.declaration for use in self.analysis.bindings.values() if use.minmod is not use.user}
        for module in self.numbers:
            prefix = self.layouts[module.prefix] if module.prefix else self._hidden_layers(module)
            layer = self.layouts[module] = Layout(module.name.text, prefix)
            for variable in module.variables:
                kind = layout.kind_of_variable(variable, self.program.dialect)
                self.cells[variable] = layer.add(variable.name.text, kind, variable in shared)

    def _hidden_layers(self, root: Module) -> Layout | None:
        if root is self.main:
            return layout.PROGRAM if self.survey.switches or self.has_processes or self.handlers else None
        if self.may_be_process(root):
            return layout.PROCESS
        if any(module.is_coroutine for module in root.extensions):
            return layout.COROUTINE
        return layout.OWNER if any(module.node.handlers for module in root.extensions) else None

    # Lifetimes

    @cached_property
    def on_heap(self) -> set[Module]:
        """The modules whose records can be referred to after they have finished."""
        if not self.program.dialect.has_objects:
            return set()
        survey = self.survey
        classes = [module for module in self.modules if module.is_class]
        held = [module for module in classes if module in survey.concrete]
        held += [module for layer in survey.named_by_this for module in survey.instances(layer)]
        if any(isinstance(variable.type, types.Header) for each in classes for variable in each.variables):
            held += [module for routine in survey.passed for module in self._possible_links(routine)]
        return graph.reachable(held, self._possible_links) - {self.main}

    def _possible_links(self, module: Module) -> list[Module]:
        return self.survey.instances(module.enclosing) if module.enclosing else []

    def dies(self, module: Module) -> bool:
        """Whether references to a record become none when it finishes."""
        return module in self.on_heap and not module.is_class and not self._ends_the_program(module)

    def fate(self, module: Module) -> Literal["stays", "dies", None]:
        return "dies" if self.dies(module) else "stays" if module in self.on_heap else None

    def _ends_the_program(self, module: Module) -> bool:
        outer = module.enclosing
        if outer is None:
            return True
        is_last = outer.node.body[-1:] == (module.node,)
        return is_last and not outer.prefix and not self.handlers and self._ends_the_program(outer)

    @cached_property
    def mortal(self) -> set[Module]:
        """The modules whose records can be dead while they are referred to."""
        mortal = set(filter(self.dies, self.on_heap))
        for type in self.survey.killed:
            if isinstance(type, types.Instance):
                mortal.update(type.module.extensions)
            elif not isinstance(type, types.Array) and type != types.FILE:
                mortal.update(module for module in self.modules if module.is_class)
        return mortal

    # Calls

    def acts(self, node: tree.Node) -> bool:
        """Whether a variable can change while this is evaluated. A handler goes on after a division."""
        if node not in self._acts:
            divides = isinstance(node, tree.Operation) and not set(DIVISIONS).isdisjoint(node.operators)
            self._acts[node] = (
                isinstance(node, tree.New)
                or isinstance(self.analysis.calls.get(node), types.Header)
                or (divides and "numerror" in self.handled)
                or any(map(self.acts, tree.children(node)))
            )
        return self._acts[node]

    def acting_after(self, nodes: Sequence[tree.Node]) -> list[bool]:
        """For each node, whether a later one acts."""
        last = max([index for index, node in enumerate(nodes) if index and self.acts(node)], default=0)
        return [index < last for index in range(len(nodes))]

    @cached_property
    def guarded(self) -> set[Variable]:
        """The parameters that a formal or virtual call can give a reference of another type."""
        return {
            variable
            for callee, header in self.survey.indirect
            for candidate in self.survey.candidates(callee)
            for variable, given in zip(candidate.parameters, header.parameters, strict=True)
            if types.is_reference(variable.type) and not types.surely_fits(given.type, variable.type)
        }

    def guarded_parameters(self, module: Module) -> list[Variable]:
        """Those whose type the routine itself has to check."""
        given = [
            each for each in module.parameters if each.mode != "output" and self.program.dialect.has_objects
        ]
        return [each for each in given if each in self.guarded or types.formal_in(each.type)]

    # Processes

    def may_be_process(self, layer: Module) -> bool:
        return self.survey.has_processes and any(module.is_process for module in layer.extensions)

    @cached_property
    def around_processes(self) -> set[Module]:
        processes = [module for module in self.modules if module.is_process]
        around = [link for module in processes for link in self._possible_links(module)]
        return graph.reachable(around, self._possible_links)

    @cached_property
    def services(self) -> list[Module]:
        """What one process can have another run. A formal routine cannot cross."""
        made = [module for module in self.modules if module.is_process and module in self.survey.concrete]
        layers = {layer for module in made for layer in module.chain}
        routines = [each for each in self.modules if each.enclosing in layers and types.header_of(each)]
        return [
            module
            for module in made + routines
            if not any(isinstance(each.type, types.Header) for each in module.parameters)
        ]

    def returns_mask(self, module: Module) -> bool:
        """Whether a routine can leave changes of the mask for its caller to make."""
        return not self.survey.returning_masks.isdisjoint(module.chain) and bool(types.header_of(module))

    # Signals

    def may_own(self, module: Module, record: Expression) -> bool:
        """Whether the record that a routine runs on can have handlers. A last will counts as its module's
        text.
        """
        if module.kind == "last_will" and module.enclosing:
            return self.may_own(module.enclosing, LINK)
        modules = [] if not self.handlers else [module] if record is OWN else module.extensions
        return any(layer.node.handlers for each in modules for layer in each.chain)

    def last_will(self, module: Module) -> Module | None:
        return self.analysis.modules[module.node.last_will] if module.node.last_will else None

    def handler(self, module: Module, signal: Signal) -> Module | None:
        """The most derived layer's that names the signal, or else the most derived `others`."""
        nodes = [node for layer in reversed(module.chain) for node in layer.node.handlers]
        named = [node for node in nodes if signal in self.signals_of(node)]
        chosen = named or [node for node in nodes if not node.signals]
        return self.analysis.modules[chosen[0]] if chosen else None

    def signals_of(self, handler: tree.Module) -> list[object]:
        return [self.analysis.meaning(name) for name in handler.signals]

    @cached_property
    def handled(self) -> set[str]:
        """The names of the system signals that some handler takes."""
        return {
            name
            for name, signal in SIGNALS.items()
            for handler in self.handlers
            if not handler.node.signals or signal in self.signals_of(handler.node)
        }
