"""When a job listens to the page. In a browser that is a matter of chance, so here the clock is the test."""

import runpy
import signal
import sys
from importlib import import_module
from types import SimpleNamespace

import pytest
from running import ROOT


def test_a_job_does_not_listen_in_the_middle_of_an_import(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyodide.ffi", SimpleNamespace(run_sync=lambda messages: messages))
    glue = runpy.run_path(ROOT / "playground/glue/line.py")
    line = glue["Line"](SimpleNamespace(can_listen=True, next_messages=lambda _: '[{"stop": true}]'))
    clock = SimpleNamespace(strike=lambda: line.tick(signal.SIGINT, sys._getframe()))
    monkeypatch.setitem(sys.modules, "clock", clock)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "slow_to_import.py").write_text("import clock\nclock.strike()\nis_whole = True")
    assert import_module("slow_to_import").is_whole
    with pytest.raises(glue["Stopped"]):
        clock.strike()
