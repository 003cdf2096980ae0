"""The built playground, served under a sub-path with no special headers, and a visitor who uses it."""

import shutil
import threading
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from browsers import chromium
from running import ROOT, need

SITE, SUB_PATH = ROOT / "playground/dist", "/some/where/"
PATIENCE = 90_000


class _Host(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        self.directory = SITE
        return super().translate_path(path.removeprefix(SUB_PATH) if path.startswith(SUB_PATH) else "/absent")

    def log_message(self, *_):
        pass


def need_site():
    need(shutil.which("node") or SITE.exists(), "Node, to build the playground")
    need(SITE.exists(), "the built site: run `python playground/build.py`")


@contextmanager
def visit(**device):
    need_site()
    with ThreadingHTTPServer(("127.0.0.1", 0), _Host) as server, chromium() as browser:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield Visitor(browser.new_context(**device), f"http://127.0.0.1:{server.server_port}{SUB_PATH}")
        finally:
            server.shutdown()


class Visitor:
    """`requests` has each address that a page, frame or worker asked for, and `faults` what failed."""

    def __init__(self, context, address):
        from playwright.sync_api import expect

        expect.set_options(timeout=PATIENCE)
        self.address, self.expect, self.requests, self.faults = address, expect, [], []
        context.set_default_timeout(PATIENCE)
        context.on("request", lambda request: self.requests.append(request.url))
        context.on("response", lambda answer: answer.status < 400 or self.faults.append(answer.url))
        context.on("weberror", lambda error: self.faults.append(str(error.error)))
        context.on("console", lambda said: said.type == "error" and self.faults.append(said.text))
        self.page = context.new_page()
        self.page.goto(address)
        self.waits()

    def __getitem__(self, selector):
        return self.page.locator(selector)

    def sees(self, selector, text):
        self.expect(self[selector]).to_contain_text(text)

    def waits(self):
        self.expect(self["#state"]).to_have_text("Ready")

    def follows(self, link):
        """In the same page, so that Pyodide stays loaded."""
        self.page.evaluate("""async (link) => {
          history.replaceState(null, "", "#");
          const changed = new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
          location.href = link;
          await changed;
        }""", link)  # fmt: skip

    def picks(self, sample):
        self["#samples"].select_option(sample)
        self.sees("#ending", "Press Run")

    def writes(self, text, suffix=".log"):
        self.picks("pi1.ml" if suffix == ".ml" else "bank.log")
        self[".cm-content"].press("Control+a")
        self.page.keyboard.insert_text(text)

    def runs(self):
        """What the program printed, and how it ended."""
        self["#run"].click()
        self.waits()
        return self["#printed"].text_content(), self["#ending"].text_content()

    def opens(self, tab):
        self.page.get_by_role("tab", name=tab).click()
        self.waits()

    def pixel(self, x, y):
        return self["#canvas"].evaluate(
            f"(it) => [...it.getContext('2d').getImageData({x}, {y}, 1, 1).data]"
        )[:3]
