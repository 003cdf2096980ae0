"""Runs either engine so that its post-mortem and its profile are told, however the run ends."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from miniloglan.base.faults import Interrupted
from miniloglan.base.options import Options
from miniloglan.debugger import profile, shares
from miniloglan.debugger.post_mortem import post_mortem
from miniloglan.ir.code import Code
from miniloglan.rts.machine import endings
from miniloglan.rts.machine.state import State
from miniloglan.rts.machine.watch import Watch
from miniloglan.rts.native import entries, findings
from miniloglan.rts.native.building import workshop
from miniloglan.rts.native.starting import Launcher, Result

# Is given an executable's key and arguments, and the places for its profile: all that another run needs.
Remember = Callable[[str, list[str], shares.Places], None]


def examined(
    launch: Launcher[Result],
    code: Code,
    sites: Mapping[int, int],
    tell: Callable[[str], None],
    remember: Remember,
) -> Launcher[Result]:
    """The launch gets no key, since this process has to outlive the program."""
    places = profile.places(code, sites) if code.mode.marks_lines else {}

    def launched(command: list[str], key: str | None) -> Result:
        if key and not code.mode.keeps_records:
            remember(key, command[1:], places)
        with workshop() as folder:
            (path := folder / "findings").touch()
            try:
                result = launch([command[0], "--findings", str(path), *command[1:]], None)
            except KeyboardInterrupt:
                report(path.read_bytes())
                raise
            report(path.read_bytes())
            return result

    def report(data: bytes) -> None:
        if code.mode.keeps_records:
            tell(post_mortem(findings.remains(data, sites, code), code))
        if code.mode.marks_lines:
            tell(shares.of_time(entries.samples(data), places))

    return launched


@contextmanager
def examined_machine(
    code: Code, options: Options, watch: Watch | None, tell: Callable[[str], None], tells_place: bool
) -> Iterator[State]:
    state = (profile.Sampled if options.profile else State)(code, options, watch)
    try:
        yield state
    except KeyboardInterrupt as interrupt:
        if (tells_place or options.post_mortem) and (report := endings.interruption(state, interrupt)):
            raise Interrupted(report) from None
        raise
    finally:
        if options.post_mortem:
            tell(post_mortem(endings.remains(state), code))
        if isinstance(state, profile.Sampled):
            tell(profile.of_steps(state))
