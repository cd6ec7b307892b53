import threading
from unittest.mock import Mock, call

import pytest

from mfb_app.ui import display


@pytest.fixture
def slot(monkeypatch):
    monkeypatch.setattr(display.st, "empty", lambda: slot)
    return (slot := Mock())


def test_quick_work_sends_the_browser_nothing(slot, monkeypatch):
    monkeypatch.setattr(display, "_UNSHOWN_SECONDS", 600)
    with display.progress_here()("Working") as progress:
        progress(0.5)
    assert slot.mock_calls == []


def test_slow_work_is_shown_though_it_never_reports_and_cleared_though_it_fails(slot, monkeypatch):
    monkeypatch.setattr(display, "_UNSHOWN_SECONDS", 0.01)
    shown = threading.Event()
    slot.progress.side_effect = lambda *_: shown.set()
    with pytest.raises(ZeroDivisionError), display.progress_here()("Working"):
        shown.wait(10) / 0
    assert slot.mock_calls == [call.progress(0.0, "Working"), call.empty()]
