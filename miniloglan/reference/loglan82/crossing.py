"""Each process has its own memory: what a new one starts with, and how values are copied between two."""

from typing import Any

from miniloglan.base.faults import Failed, Fault
from miniloglan.reference.loglan82.objects import Array, Closure, Instance, Referent, living
from miniloglan.reference.loglan82.state import Run
from miniloglan.reference.loglan82.units import Unit


def empty_copy(run: Run, record: Instance) -> Instance:
    """Of the record and its whole static chain."""
    *inner, main = record.static_chain()
    made = Instance(main.unit, None, main.number, run.heap)
    for each in reversed(inner):
        made = run.instance_of(Closure(each.unit, made))
    return made


def surroundings(record: Instance) -> dict[Unit, Instance]:
    """The nearest record of each module around it."""
    return {each.unit: each for each in reversed(list(record.static_chain())[1:])}


def crossed(run: Run, values: list[Any], around: dict[Unit, Instance]) -> list[Any]:
    """Deep copies, with the sharing and the cycles of the originals. Raises Failed.

    The receiver's records in `around` stand for the sender's of the same modules.
    """
    copies: dict[Referent, Referent] = {}
    unfilled: list[Referent] = []

    def copy_of(value: Any) -> Any:
        if isinstance(value, Closure):
            raise Failed(Fault.CANNOT_CROSS)
        if not isinstance(value, Referent) or value.process:
            return value
        if living(value) and value not in copies:
            copies[value] = shell_of(value)
            unfilled.append(value)
        return copies.get(value)

    def shell_of(value: Referent) -> Referent:
        if isinstance(value, Array):
            return Array(value.element, value.lower, value.upper, run.heap)
        if not isinstance(value, Instance) or not value.unit.is_class or value.unit.is_coroutine:
            raise Failed(Fault.CANNOT_CROSS)
        assert value.link
        link = around.get(value.link.unit) or copy_of(value.link)
        if link is None or value.unit.is_process or (link is value.link and link.process):
            raise Failed(Fault.CANNOT_CROSS)
        run.heap.check()
        return run.instance_of(Closure(value.unit, link))

    found = [copy_of(value) for value in values]
    while unfilled:
        original = unfilled.pop()
        copies[original].cells = {key: copy_of(value) for key, value in original.cells.items()}
    return found
