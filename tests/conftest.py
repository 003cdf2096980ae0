import os
import tempfile

import pytest


@pytest.fixture(scope="session", autouse=True)
def private_cache():
    """No test reads or fills the user's own cache."""
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("LOGLAN_CACHE", os.path.join(folder, "cache"))
        yield
