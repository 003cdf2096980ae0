"""Runs a program on the engine that its options call for."""

import io
import os
import subprocess
import sys
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, BinaryIO, TextIO

from attrs import evolve, field, frozen

from miniloglan.base.data import plain_text
from miniloglan.base.diagnostics import UsageError
from miniloglan.base.faults import Quit, RunError
from miniloglan.base.files import replace_file
from miniloglan.base.host import deep_recursion
from miniloglan.base.options import ENGINES, LINKAGES, SCOPES, Options
from miniloglan.ir.code import Code, Mode
from miniloglan.ir.listing import whole_listing
from miniloglan.lowering import lower
from miniloglan.optimizer import optimize
from miniloglan.program import Program
from miniloglan.rts.native.building import CannotCompile, NoCompiler, Progress, executable
from miniloglan.rts.native.nodes import MOST_NODES
from miniloglan.rts.native.source import whole_source
from miniloglan.rts.native.starting import Launcher, Result, start

if TYPE_CHECKING:
    from PIL.Image import Image

    from miniloglan.debugger.examining import Remember
    from miniloglan.screen.session import Screen


# Is given a post-mortem or a profile, which is to follow any report of the run's end.
Tell = Callable[[str], None]


@frozen
class Outcome:
    """How a run ended. `status` is 0, or 1 after a run-time error; `error` is then its report.

    A program that draws leaves its last `picture`. One that calls `quit` chooses the status and the text.
    A post-mortem and a profile are at the end of `error`.
    """

    output: bytes
    status: int = 0
    error: str = ""
    picture: "Image | None" = field(default=None, repr=False, hash=False)

    @property
    def text(self) -> str:
        """The output. Bytes that are not UTF-8 become lone surrogates."""
        return self.output.decode("utf-8", "surrogateescape")


@deep_recursion()
def run(program: Program, input: str | bytes = b"", **options: Any) -> Outcome:
    """Runs a program to its end. The keywords are the options of `loglan run`, as in `max_steps=1000`."""
    chosen = Options(**options)
    data = input.encode("utf-8", "surrogateescape") if isinstance(input, str) else input
    if not program.draws:
        return _outcome(program, chosen, data, None)
    from miniloglan.screen.session import Screen

    def say(note: str) -> None:
        if chosen.screen == "web":
            print(note, file=sys.stderr)

    with Screen(chosen.screen or "none", chosen.events, say) as screen:
        return evolve(_outcome(program, chosen, data, screen), picture=screen.canvas.image)


def _outcome(program: Program, chosen: Options, data: bytes, screen: "Screen | None") -> Outcome:
    def launch(command: list[str], _: str | None) -> Outcome:
        done = (
            screen.run(command, data) if screen else subprocess.run(command, input=data, capture_output=True)
        )
        return Outcome(done.stdout, done.returncode, done.stderr.decode(errors="replace"))

    findings: list[str] = []
    outcome = try_natively(program, chosen, launch, _warn, tell=findings.append)
    outcome = outcome or _interpreted(program, chosen, data, screen, findings.append)
    return evolve(outcome, error=outcome.error + "".join(findings))


def _interpreted(
    program: Program, chosen: Options, data: bytes, screen: "Screen | None", tell: Tell
) -> Outcome:
    output = io.BytesIO()
    try:
        interpret(program, chosen, io.BufferedReader(io.BytesIO(data)), output, sys.stderr, screen, tell)
    except RunError as error:
        return Outcome(output.getvalue(), 1, error.render())
    except Quit as ending:
        return Outcome(output.getvalue(), ending.status, ending.message.decode(errors="replace"))
    return Outcome(output.getvalue())


def _warn(advice: str, is_urgent: bool) -> None:
    if is_urgent:
        warnings.warn(advice, stacklevel=6)


def try_natively(
    program: Program,
    options: Options,
    launch: Launcher[Result],
    advise: Callable[[str, bool], None],
    progress: Progress = lambda done, count: None,
    tell: Tell = lambda text: None,
    remember: "Remember" = lambda key, arguments, places: None,
    on_terminal: bool = False,
) -> Result | None:
    """None where another engine has to run it. `advise` gets what to change, and whether that is urgent.

    `on_terminal`, or for a post-mortem, the program tells its place at Ctrl-C.
    """
    if engine_for(program, options) != "native":
        return None
    try:
        code = native_code(program, options, on_terminal)
        built = executable(code, progress)
        if options.post_mortem or options.profile:
            from miniloglan.debugger.examining import examined

            launch = examined(launch, code, built.sites, tell, remember)
        return start(built, options, launch, lambda text: advise(text, False))
    except (NoCompiler, CannotCompile) as obstacle:
        if options.engine == "native" or options.nodes:
            raise
        advise(f"{obstacle}; the slower machine runs the program", isinstance(obstacle, CannotCompile))
    return None


@deep_recursion()
def build(program: Program, path: str | os.PathLike[str], mpi: bool = False) -> None:
    """Writes an executable that needs no Python. With `mpi`, any `mpiexec` can start it on several nodes.

    Raises UsageError, as where there is no C compiler.
    """
    replace_file(path, executable(native_code(program, Options(nodes=1 if mpi else None))).data)
    if os.path.isfile(path):
        mode = os.stat(path).st_mode
        os.chmod(path, mode | (mode & 0o444) >> 2)


@deep_recursion()
def emit(program: Program, form: str = "listing") -> str:
    """The program's code as a `listing` in the report's notation, as that after each of the `passes`, or as
    `c`.
    """
    if form == "c":
        return whole_source(native_code(program, Options()))
    if form == "listing":
        return whole_listing(optimize(lower(program, Mode(observed=True))))
    if form != "passes":
        raise UsageError(f"`{form}` is no form of code: take listing, passes or c")
    stages = [("", "")]

    def note(name: str, code: Code) -> None:
        if (text := whole_listing(code)) != stages[-1][1]:
            stages.append((name, text))

    optimize(lower(program, Mode()), note)
    return "\n".join(f"(* ==== after {name} ==== *)\n{text}" for name, text in stages[1:])


def engine_for(program: Program, options: Options) -> str:
    """Raises UsageError for options that exclude each other."""
    for name, allowed in ("engine", ENGINES), ("scope", SCOPES), ("linkage", LINKAGES):
        if getattr(options, name) not in allowed:
            raise UsageError(f"`{getattr(options, name)}` is no {name}: take one of {', '.join(allowed)}")
    for name in "stack", "heap", "max_steps", "clock", "schedule", "nodes":
        number = getattr(options, name)
        if not (isinstance(number, int) and 0 <= number < 1 << 62) and number != getattr(Options(), name):
            raise UsageError(f"`{name}` takes a whole number from 0 to 2**62, not {number!r}")
    if options.nodes is not None and not 0 < options.nodes <= MOST_NODES:
        raise UsageError(f"there can be from 1 to {MOST_NODES} nodes, not {options.nodes}")
    nodes = "--nodes" * bool(options.nodes)
    words = options.arguments
    if not isinstance(words, list | tuple) or not all(
        isinstance(word, str) and "\0" not in word for word in words
    ):
        raise UsageError(f"`arguments` takes a list of strings without a zero byte, not {words!r}")
    watching = "--trace" if options.trace else "--stats" if options.stats else ""
    linkage = f"--linkage {options.linkage}" * (options.linkage != "dlsp")
    scope = f"--scope {options.scope}" * (options.scope != "static")
    if scope and linkage:
        raise UsageError(f"`{linkage}` is a way to get static scope, so it does not go with `{scope}`")
    examining = "--post-mortem" if options.post_mortem else "--profile" if options.profile else ""
    if examining and nodes:
        raise UsageError(f"`{examining}` looks into one node, so it does not go with `--nodes`")
    dynamic = scope * (options.scope == "dynamic")
    for_objects = f"{dynamic} for a Loglan'82 program" if dynamic and program.dialect.has_objects else ""
    obstacles = {
        "native": scope or linkage or watching,
        "reference": for_objects or linkage or watching or examining or nodes,
        "machine": dynamic or nodes,
    }
    if options.engine != "auto":
        preferred = [options.engine]
    elif nodes:
        preferred = ["native"]
    elif scope:
        preferred = ["machine", "reference"]
    else:
        preferred = ["native", "machine"] if options.max_steps is None else ["machine"]
    for engine in preferred:
        if not obstacles[engine]:
            return engine
    raise UsageError(
        ", and ".join(f"the {engine} engine does not take {obstacles[engine]}" for engine in preferred)
    )


def native_code(program: Program, options: Options, on_terminal: bool = False) -> Code:
    if options.nodes and not program.dialect.has_objects:
        raise UsageError("Mini-LOGLAN has no processes to put on nodes")
    if options.nodes and program.draws:
        raise UsageError("a program that draws has one screen, so its processes cannot be put on nodes")
    mode = Mode(
        counts_steps=options.max_steps is not None,
        on_nodes=bool(options.nodes),
        keeps_records=options.post_mortem,
        marks_lines=options.profile,
        tells_place=options.post_mortem or (on_terminal and not options.nodes),
    )
    return optimize(lower(program, mode))


def interpret(
    program: Program,
    options: Options,
    stdin: io.BufferedReader,
    stdout: BinaryIO,
    log: TextIO,
    screen: "Screen | None" = None,
    tell: Tell = lambda text: None,
) -> None:
    """Runs a program in this process. `log` takes the trace and the totals. Raises RunError.

    If `log` is a terminal, or for a post-mortem, Ctrl-C raises Interrupted.
    """
    stdout = screen.echoing(stdout) if screen else stdout
    if engine_for(program, options) == "reference":
        from miniloglan.reference import interpreter as mini
        from miniloglan.reference.loglan82 import interpreter as full

        if program.dialect.has_objects:
            full.interpret(program.syntax, options, plain_text(stdin), stdout, screen=screen)
        else:
            mini.interpret(program.syntax, options, plain_text(stdin), stdout)
        return
    from miniloglan.debugger.examining import examined_machine
    from miniloglan.rts import machine

    observed = options.trace or options.stats or options.linkage != "dlsp"
    watch = machine.Watch(program, options, log) if observed else None
    counts_steps = options.max_steps is not None or options.profile
    mode = Mode(observed, counts_steps, options.scope != "static", keeps_records=options.post_mortem)
    try:
        code = optimize(lower(program, mode))
        with examined_machine(code, options, watch, tell, log.isatty()) as state:
            machine.execute(code, options, stdin, stdout, watch, screen, state)
    finally:
        if watch and options.stats:
            log.write(watch.report())
