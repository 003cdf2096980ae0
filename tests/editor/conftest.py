import pytest
from editor.editing import Client, Tab


@pytest.fixture(scope="package")
def client():
    client = Client()
    yield client
    client.leave()


@pytest.fixture
def open_tab(client, tmp_path):
    tabs = []

    def open_tab(text, name="mój program.ml", language="loglan"):
        tabs.append(Tab(client, name if ":" in name else tmp_path / name, text, language))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tab.close()
        assert tab.diagnostics == []
