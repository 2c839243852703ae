"""The `lab` fixture: `page = lab.run("00")` runs a lesson in real JupyterLab."""

import pytest

from browser.lab_driver import Lab, jupyterlab
from browser.needs import chromium_or_skip


# Not for the whole session: while Playwright is up, no other test can start an event loop.
@pytest.fixture(scope="module")
def browser():
    with chromium_or_skip() as running:
        yield running


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture
def lab(browser, server):
    tab = Lab(browser, server)
    yield tab
    tab.close()
