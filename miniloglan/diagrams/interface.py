"""Diagrams, as the package offers them."""

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.host import deep_recursion
from miniloglan.diagrams.complement import chains_diagram, paving_diagram
from miniloglan.diagrams.execution import execution_diagram
from miniloglan.diagrams.nesting import modules_diagram
from miniloglan.diagrams.prefix import prefix_diagram
from miniloglan.diagrams.recorder import MAX_STEPS, Input
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.sequence import sequence_diagram
from miniloglan.diagrams.stack import stack_diagram
from miniloglan.explanation import module_named, modules_to_pave, name_at
from miniloglan.program import Program

# Each kind, with the options that not all take.
KINDS = {
    "modules": (),
    "prefix": ("at",),
    "complement": ("compl",),
    "stack": ("line", "step", "input", "max_steps", "clock", "schedule"),
    "sequence": ("step", "input", "max_steps", "clock", "schedule"),
    "execution": ("depth",),
}
DEPTH = 6


@deep_recursion()
def diagram(
    program: Program,
    kind: str = "prefix",
    *,
    focus: str | None = None,
    at: tuple[int, int] | None = None,
    compl: str | None = None,
    line: int | None = None,
    step: int | None = None,
    input: Input | None = None,
    max_steps: int | None = None,
    clock: int | None = None,
    depth: int | None = None,
    schedule: int | None = None,
) -> Diagram:
    """A picture of a program. The keywords are the options of `loglan diagram`. Raises UsageError.

    - `modules` is the nesting tree, with declarations and display numbers.
    - `prefix` has nesting and prefixes. `at`, a line and a column, adds the search for the name there.
    - `complement` is the paving for `compl`, as in "E,C,A"; without it, the complement chains.
    - `stack` runs the program on `input` (text, bytes or a binary file), and shows its records before step
      `step`, or when `line` is first reached from then on, or else where the stack is deepest. It looks at
      `max_steps` steps, by default 10,000. `clock` fixes `time` and the seed of `random`, and `schedule`
      picks the order of processes.
    - `sequence` runs it in the same way, and shows its alien calls and coroutine switches from `step` on.
    - `execution` is the formal execution tree of a Mini-LOGLAN program, to `depth` steps, by default 6.

    `focus` names a module, and cuts the picture down to what concerns it.
    """
    given = {name for name, value in locals().items() if value is not None}
    if kind not in KINDS:
        raise UsageError(f"`{kind}` is no kind of diagram: take one of {', '.join(KINDS)}")
    for other, options in KINDS.items():
        for option in options:
            if option in given and option not in KINDS[kind]:
                raise UsageError(f"`--{option.replace('_', '-')}` goes with `--kind {other}`, not `{kind}`")
    if step is not None and step < 1:
        raise UsageError("steps are counted from 1")
    limit = MAX_STEPS if max_steps is None else max_steps
    module = None if focus is None else module_named(program, focus)
    match kind:
        case "modules":
            return modules_diagram(program, module)
        case "prefix":
            return prefix_diagram(program, module, name_at(program, *at) if at else None)
        case "complement" if compl is None:
            return chains_diagram(program, module)
        case "complement" if compl is not None:
            if module:
                raise UsageError("`--compl` names its modules itself, so it does not go with `--focus`")
            return paving_diagram(*modules_to_pave(program, compl))
        case "stack":
            return stack_diagram(program, module, line, step, input or b"", limit, clock, schedule)
        case "sequence":
            return sequence_diagram(program, module, step or 1, input or b"", limit, clock, schedule)
    return execution_diagram(program, module, DEPTH if depth is None else depth)
