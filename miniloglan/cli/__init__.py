"""The `loglan` command: a thin layer over the public functions of `miniloglan`."""

import io
import os
import sys

# As a shell reports a command that these signals ended.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(words: list[str] | None = None) -> int:
    words = sys.argv[1:] if words is None else words
    _mend_streams()
    try:
        if words[:1] == ["run"]:
            from miniloglan.cli.shortcut import run_if_remembered

            if (status := run_if_remembered(words)) is not None:
                return status
        from miniloglan.cli.commands import dispatch

        status = dispatch(words)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return _end_by_interrupt()
    except BrokenPipeError:
        _drop_output()
        return _PIPE_CLOSED
    except OSError as error:
        _drop_output()
        print(f"error: {error.strerror or error}", file=sys.stderr)
        return 2
    except MemoryError:
        pass  # what has filled the memory goes with the exception
    _flush()
    print("error: there is not enough memory for this", file=sys.stderr)
    return 2


def _end_by_interrupt() -> int:
    """By the signal itself, so that a shell's loop ends too."""
    import signal

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _flush()
    if os.name == "posix":
        signal.raise_signal(signal.SIGINT)
    return _INTERRUPTED


def _flush() -> None:
    try:
        sys.stdout.flush()
    except OSError:
        _drop_output()


def _mend_streams() -> None:
    """A closed stream becomes the null device, and a closed output one that cannot be written."""
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:
            os.dup2(os.open(os.devnull, os.O_WRONLY if name == "stderr" else os.O_RDONLY), number)
            os.set_inheritable(number, True)
            setattr(sys, name, os.fdopen(number, "w" if number else "r", closefd=False))
    if isinstance(sys.stdout.buffer, io.RawIOBase):  # PYTHONUNBUFFERED would cost a system call for each item
        sys.stdout = os.fdopen(sys.stdout.fileno(), "w", closefd=False)


def _drop_output() -> None:
    """Python would try to flush it once more on its way out, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
