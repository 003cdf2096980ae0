"""Plays an editor to `loglan dap`, over its real streams."""

import json
import os
import subprocess
import threading

from running import LOGLAN, ROOT

PATIENCE = 60


class Editor:
    """`heard` has every message so far, and `events` those that no test has taken."""

    def __init__(self, folder):
        self.folder, self.heard, self.events, self.sent = folder, [], [], 0
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        self.process = subprocess.Popen([*LOGLAN, "dap"], cwd=folder, env=environment, **pipes)
        self.watchdog = threading.Timer(PATIENCE, self.process.kill)
        self.watchdog.start()

    def close(self):
        """The adapter has to end by itself, with nothing on standard error."""
        with self.process:
            self.process.stdin.close()
            self.process.stdout.read()
            ending = self.process.stderr.read(), self.process.wait()
        self.watchdog.cancel()
        assert ending == (b"", 0)
        assert [each["seq"] for each in self.heard] == list(range(1, len(self.heard) + 1))

    # Messages

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send(self, message):
        data = json.dumps(message, ensure_ascii=False).encode()
        self.write(b"Content-Length: %d\r\n\r\n%s" % (len(data), data))

    def receive(self):
        header = self.process.stdout.readline()
        assert header.startswith(b"Content-Length: "), header or self.process.stderr.read().decode()
        assert self.process.stdout.readline() == b"\r\n"
        self.heard.append(message := json.loads(self.process.stdout.read(int(header.split()[1]))))
        if message["type"] == "event":
            self.events.append(message)
        return message

    def request(self, command, arguments):
        self.sent += 1
        self.send({"seq": self.sent, "type": "request", "command": command, "arguments": arguments})
        while (response := self.receive())["type"] != "response":
            pass
        assert (response["request_seq"], response["command"]) == (self.sent, command)
        return response

    def ask(self, command, **arguments):
        response = self.request(command, arguments)
        assert response["success"], response
        return response["body"]

    def refused(self, command, **arguments):
        response = self.request(command, arguments)
        assert not response["success"] and response["body"]["error"]["format"], response
        return response["message"]

    def event(self, *names):
        while not (found := [each for each in self.events if each["event"] in names]):
            self.receive()
        self.events.remove(found[0])
        return found[0]["body"] | {"event": found[0]["event"]}

    def output(self, category="stdout"):
        bodies = [each["body"] for each in self.heard if each.get("event") == "output"]
        return "".join(each["output"] for each in bodies if each["category"] == category)

    # Sessions

    def save(self, name, text):
        (path := self.folder / name).write_text(text, "utf-8")
        return str(path)

    def launch(self, path, *breakpoints, **attributes):
        self.path = str(path)
        self.ask("initialize", adapterID="loglan")
        self.event("initialized")
        self.ask("launch", program=self.path, **attributes)
        placed = self.set_breakpoints(*breakpoints)
        self.ask("configurationDone")
        return placed

    def set_breakpoints(self, *breakpoints, path=None):
        wishes = [{"line": each} if isinstance(each, int) else each for each in breakpoints]
        return self.ask("setBreakpoints", source={"path": path or self.path}, breakpoints=wishes)[
            "breakpoints"
        ]

    def stopped(self, reason):
        """Gives the name and the line of the innermost frame."""
        self.stop = self.event("stopped", "terminated")
        assert self.stop.get("reason") == reason, (self.stop, self.output("stderr"))
        self.thread = self.stop["threadId"]
        self.frames = self.ask("stackTrace", threadId=self.thread, levels=20)["stackFrames"]
        return self.frames[0]["name"], self.frames[0]["line"]

    def go(self, command, reason="step"):
        self.ask(command, threadId=self.thread)
        return self.stopped(reason)

    def exit_status(self):
        ending = self.event("exited", "stopped")
        assert ending["event"] == "exited", ending
        self.event("terminated")
        return ending["exitCode"]

    def finish(self):
        self.ask("continue", threadId=self.thread)
        return self.exit_status()

    # Looking

    def threads(self):
        return {each["name"]: each["id"] for each in self.ask("threads")["threads"]}

    def stack(self, thread):
        return [
            (each["name"], each["line"]) for each in self.ask("stackTrace", threadId=thread)["stackFrames"]
        ]

    def opened(self, parent, **paging):
        found = self.ask("variables", variablesReference=parent["variablesReference"], **paging)
        return {each["name"]: each for each in found["variables"]}

    def values(self, parent, **paging):
        return {name: each["value"] for name, each in self.opened(parent, **paging).items()}

    def scopes(self, frame=0):
        found = self.ask("scopes", frameId=self.frames[frame]["id"])["scopes"]
        return [(each["name"], self.values(each)) for each in found]

    def evaluated(self, expression, frame=0):
        return self.ask("evaluate", expression=expression, frameId=self.frames[frame]["id"], context="watch")

    def value(self, expression, frame=0):
        return self.evaluated(expression, frame)["result"]

    def cannot_evaluate(self, expression):
        return self.refused("evaluate", expression=expression, frameId=self.frames[0]["id"])
