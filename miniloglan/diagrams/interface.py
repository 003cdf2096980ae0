"""Diagrams, as the package offers them."""

from collections.abc import Sequence

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.host import deep_recursion
from miniloglan.diagrams.classes import classes_diagram
from miniloglan.diagrams.complement import chains_diagram, paving_diagram
from miniloglan.diagrams.execution import execution_diagram
from miniloglan.diagrams.insides import in_library
from miniloglan.diagrams.moments import Wish
from miniloglan.diagrams.nesting import modules_diagram
from miniloglan.diagrams.objects import objects_diagram
from miniloglan.diagrams.prefix import prefix_diagram
from miniloglan.diagrams.recorder import MAX_STEPS, Run
from miniloglan.diagrams.rendering import Diagram
from miniloglan.diagrams.sequence import sequence_diagram
from miniloglan.diagrams.stack import stack_diagram
from miniloglan.diagrams.streams import Input
from miniloglan.explanation import module_named, modules_to_pave, name_at
from miniloglan.program import Program

# Each kind, with the options that not all take.
_OF_A_RUN = "step", "input", "max_steps", "clock", "schedule", "arguments"
KINDS = {
    "modules": (),
    "prefix": ("at",),
    "complement": ("compl",),
    "classes": (),
    "stack": ("line", *_OF_A_RUN),
    "objects": ("line", *_OF_A_RUN),
    "sequence": _OF_A_RUN,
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
    arguments: Sequence[str] | None = None,
    library: bool = False,
) -> Diagram:
    """A picture of a program. The keywords are the options of `loglan diagram`. Raises UsageError.

    - `modules` is the nesting tree, with declarations and display numbers.
    - `prefix` has nesting and prefixes. `at`, a line and a column, adds the search for the name there.
    - `complement` is the paving for `compl`, as in "E,C,A"; without it, the complement chains.
    - `classes` has each class with its attributes and virtuals, below its prefix.
    - `stack` runs the program on `input` (text, bytes or a binary file), and shows its records before step
      `step`, or when `line` is first reached from then on, or else where the stack is deepest. It looks at
      `max_steps` steps, by default 10,000. `clock` fixes `time` and the seed of `random`, and `schedule`
      picks the order of processes. The program has `arguments`.
    - `objects` shows the heap at such a moment, or else where it is fullest.
    - `sequence` runs it in the same way, and shows its alien calls and coroutine switches from `step` on.
    - `execution` is the formal execution tree of a Mini-LOGLAN program, to `depth` steps, by default 6.

    `focus` names a module, and cuts the picture down to what concerns it. The library's insides are left
    out, unless `library` is true or the focus is in it.
    """
    given = {name for name, value in locals().items() if value is not None}
    if kind not in KINDS:
        raise UsageError(f"`{kind}` is no kind of diagram: take one of {', '.join(KINDS)}")
    for other, options in KINDS.items():
        for option in options:
            if option in given and option not in KINDS[kind]:
                what = "arguments go" if option == "arguments" else f"`--{option.replace('_', '-')}` goes"
                raise UsageError(f"{what} with `--kind {other}`, not `{kind}`")
    if step is not None and step < 1:
        raise UsageError("steps are counted from 1")
    module = None if focus is None else module_named(program, focus)
    library = library or bool(module and in_library(module))
    max_steps = MAX_STEPS if max_steps is None else max_steps
    run = Run(input or b"", max_steps, clock, schedule or 0, library, arguments=tuple(arguments or ()))
    match kind:
        case "modules":
            return modules_diagram(program, module, library)
        case "prefix":
            return prefix_diagram(program, module, name_at(program, *at) if at else None, library)
        case "complement" if compl is None:
            return chains_diagram(program, module, library)
        case "complement" if compl is not None:
            if module:
                raise UsageError("`--compl` names its modules itself, so it does not go with `--focus`")
            return paving_diagram(*modules_to_pave(program, compl))
        case "classes":
            return classes_diagram(program, module, library)
        case "stack":
            return stack_diagram(program, run, Wish(module, line, step))
        case "objects":
            return objects_diagram(program, run, Wish(module, line, step))
        case "sequence":
            return sequence_diagram(program, run, module, step or 1)
    return execution_diagram(program, module, DEPTH if depth is None else depth)
