import os

import pytest

from tests.browser.driver import CHROMIUM, Visitor, chromium, dashboard


@pytest.fixture(scope="package")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH.")
    # A page lives too briefly here to repay the optimising compiler.
    with chromium("--js-flags=--no-opt", "--disable-gpu") as browser:
        yield browser


@pytest.fixture(scope="package")
def server(browser):
    with dashboard() as server:
        yield server
        assert "Traceback" not in server.log()


@pytest.fixture
def new_visitor(browser):
    visitors = []

    def make(**options):
        visitors.append(Visitor(browser, **options))
        return visitors[-1]

    yield make
    for visitor in visitors:
        visitor.context.close()
    assert [url for visitor in visitors for url in outside(visitor)] == []


def outside(visitor):
    local = ("http://127.0.0.1:", "blob:", "data:", "file:")
    return [url for url in visitor.requests if not url.startswith(local)]


@pytest.fixture(scope="package")
def kept_visitor(browser):
    return Visitor(browser)


@pytest.fixture
def visitor(kept_visitor):
    """Each page that it opens is a new session, but it has Streamlit's scripts in its cache."""
    kept_visitor.requests.clear()
    kept_visitor.context.set_offline(False)
    yield kept_visitor
    assert outside(kept_visitor) == []
