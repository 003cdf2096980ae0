import gc
import os
import signal
import tempfile

import pytest

from miniloglan import optimizer


@pytest.fixture(scope="session", autouse=True)
def private_cache():
    """No test reads or fills the user's own cache."""
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("LOGLAN_CACHE", os.path.join(folder, "cache"))
        yield


@pytest.fixture(autouse=True)
def checked_code():
    """Whatever a test compiles in its own process is checked after each pass."""
    with optimizer.testing():
        yield


@pytest.fixture(scope="module", autouse=True)
def small_heap():
    """The engines call Python's collector, which would walk all that earlier tests have left."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def heeding_ctrl_c():
    """A shell's background job ignores it, and so would the commands that the tests interrupt."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
