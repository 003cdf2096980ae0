"""A launch with `noDebug` is `loglan run` in a process of its own, and so has the speed of native code."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import IO

from miniloglan.debugger.console import END_OF_INPUT, Output
from miniloglan.debugger.launching import Launch
from miniloglan.debugger.wire import Client

_CHUNK = 1 << 16
_SECONDS_TO_END = 3


class PlainRun:
    """`post` has the adapter's own thread call something, and `finish` takes the exit status."""

    def __init__(
        self,
        launch: Launch,
        client: Client,
        post: Callable[[Callable[[], None]], None],
        finish: Callable[[int], None],
    ) -> None:
        self._client, self._post, self._finish = client, post, finish
        home = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "miniloglan", "run", *launch.words],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            bufsize=0,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(home)},
        )
        self._typed: SimpleQueue[bytes] = SimpleQueue()
        if launch.input is not None:
            self._typed.put(launch.input)
            self._typed.put(b"")
        for work in self._feed, self._follow:
            threading.Thread(target=work, daemon=True).start()

    def type(self, line: str) -> None:
        self._typed.put(b"" if line == END_OF_INPUT else line.encode(errors="replace") + b"\n")

    def end(self) -> None:
        self._process.terminate()
        try:
            self._process.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            self._process.kill()

    def _feed(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:
            while data := memoryview(self._typed.get()):
                while data:
                    data = data[stream.write(data) :]

    def _follow(self) -> None:
        errors = threading.Thread(target=self._relay, args=(self._process.stderr, "stderr"), daemon=True)
        errors.start()
        self._relay(self._process.stdout, "stdout")
        errors.join()
        status = self._process.wait()
        self._post(partial(self._finish, status if status >= 0 else 128 - status))

    def _relay(self, stream: IO[bytes] | None, category: str) -> None:
        """It waits for each piece to be sent, so a program cannot outrun the editor."""
        assert stream
        output, sent = Output(self._client, category), threading.Semaphore(0)

        def send(data: bytes) -> None:
            output.write(data)
            output.flush()
            sent.release()

        while data := stream.read(_CHUNK):
            self._post(partial(send, data))
            sent.acquire()
