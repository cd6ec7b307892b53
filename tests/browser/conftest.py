import os

import pytest

from tests.browser.driver import CHROMIUM, Visitor, chromium, dashboard


@pytest.fixture(scope="package")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH.")
    with chromium() as browser:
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
    local = ("http://127.0.0.1:", "blob:", "data:", "file:")
    assert [url for v in visitors for url in v.requests if not url.startswith(local)] == []


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
