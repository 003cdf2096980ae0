"""A launched program on the observed machine, from its first statement to its exit status."""

import io
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from miniloglan.base.diagnostics import Refused, UsageError
from miniloglan.base.faults import Quit, RunError
from miniloglan.debugger.launching import Launch
from miniloglan.debugger.stepping import Stepper
from miniloglan.debugger.wire import Client
from miniloglan.rts import machine

if TYPE_CHECKING:
    from miniloglan.screen.session import Screen


def run(launch: Launch, stepper: Stepper, client: Client, stdin: io.BufferedReader) -> int:
    """After a run-time error it stops once more, with everything as the error found it."""
    output: Any = stepper.host.output
    try:
        with ExitStack() as running:
            screen = running.enter_context(_screen(launch, stepper)) if launch.program.draws else None
            try:
                machine.execute(
                    stepper.code,
                    launch.options,
                    stdin,
                    screen.echoing(output) if screen else output,
                    stepper,
                    screen,
                )
            except RunError as error:
                client.output(error.render(), "stderr")
                stepper.fail(error)
                return 1
    except Quit as ending:
        if ending.message:
            client.output(ending.message.decode(errors="replace"), "stderr")
        return ending.status
    except (Refused, UsageError) as error:
        client.output(str(error) if isinstance(error, Refused) else f"error: {error}\n", "stderr")
        return 2
    return 0


def _screen(launch: Launch, stepper: Stepper) -> "Screen":
    from miniloglan.screen.session import Screen

    if not launch.options.screen:
        stepper.host.say("The program draws unseen; the attribute `screen` takes web, FILE.png or FILE.gif.")
    screen = Screen(launch.options.screen or "none", launch.options.events, stepper.host.say)
    screen.is_interrupted = True  # or else a page would keep the adapter waiting after the run
    return screen
