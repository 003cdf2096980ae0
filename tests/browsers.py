"""Headless Chromium, for the tests of pages."""

import os
import shutil
from contextlib import contextmanager

from running import need

BROWSERS = "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"


@contextmanager
def chromium():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        need(False, "the package playwright")
    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, BROWSERS)), playwright.chromium.executable_path)
        need(os.path.exists(path), "Chromium: install it, or run `playwright install chromium`")
        launched = playwright.chromium.launch(executable_path=path)
        yield launched
        launched.close()
