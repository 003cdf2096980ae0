"""A native program that this process has to outlive. Light enough for a cached run to import."""

import signal
import subprocess
from contextlib import ExitStack


def waited_for(command: list[str]) -> int:
    """A signal to end is passed on: the program has its output to flush, and perhaps its place to tell."""
    with subprocess.Popen(command) as child, ExitStack() as passing:
        for number in signal.SIGINT, signal.SIGTERM:
            earlier = signal.signal(number, lambda number, _: child.send_signal(number))
            passing.callback(signal.signal, number, earlier)
        return child.wait()


def exit_status(returned: int) -> int:
    """As a shell tells it. Ctrl-C is to end this process too."""
    if returned == -signal.SIGINT:
        raise KeyboardInterrupt
    return returned if returned >= 0 else 128 - returned
