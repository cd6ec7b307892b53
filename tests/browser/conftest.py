import os

import pytest

from tests.browser.driver import CHROMIUM, Visitor, chromium, dashboard


@pytest.fixture(scope="package")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH.")
    # A page lives too briefly here to repay the optimising compilers.
    with chromium("--js-flags=--no-opt --no-maglev", "--disable-gpu") as browser:
        yield browser


@pytest.fixture(scope="package")
def server(browser):
    with dashboard() as server:
        yield server
        assert "Traceback" not in server.log()


@pytest.fixture(scope="package")
def idle_visitors(browser):
    """Browsers that tests have finished with, for a desk and for a phone.

    Each page that one opens is a new session, but it has Streamlit's scripts in its cache, which
    spares two thirds of the work of loading it.
    """
    return {False: [], True: []}


@pytest.fixture
def new_visitor(browser, idle_visitors):
    """Makes a visitor with no cookies, and checks that none asked for anything beyond loopback."""
    busy = []

    def make(width=1366, height=900, *, color_scheme="light", phone=False):
        idle = idle_visitors[phone]
        visitor = idle.pop() if idle else Visitor(browser, has_touch=phone, is_mobile=phone)
        busy.append((visitor, idle))
        visitor.requests.clear()
        visitor.page.set_viewport_size({"width": width, "height": height})
        visitor.page.emulate_media(color_scheme=color_scheme)
        return visitor

    yield make
    assert [url for visitor, _ in busy for url in outside(visitor)] == []
    for visitor, idle in reversed(busy):
        visitor.context.clear_cookies()
        visitor.context.set_offline(False)
        for tab in visitor.context.pages[1:]:
            tab.close()
        idle.append(visitor)


def outside(visitor):
    local = ("http://127.0.0.1:", "blob:", "data:", "file:")
    return [url for url in visitor.requests if not url.startswith(local)]


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
