import threading
import time
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import mfb_core as mfb
from mfb_app.analysis import every_test
from mfb_app.analysis.likely_next import likely_next
from mfb_app.hosting import ahead, turns
from tests.samples import analysis_of


def test_no_more_pages_run_than_one_beyond_the_cores(monkeypatch):
    monkeypatch.setattr(turns, "workers", lambda: 1)
    inside, most = set(), []

    def page(number):
        with turns.turn():
            inside.add(number)
            time.sleep(0.01)
            most.append(len(inside))
            inside.remove(number)

    with ThreadPoolExecutor(10) as pool:
        list(pool.map(page, range(10)))
    assert (len(most), max(most)) == (10, 2)


def test_a_long_page_holds_nobody_up(monkeypatch):
    monkeypatch.setattr(turns, "workers", lambda: 0)
    monkeypatch.setattr(turns, "_TURN_SECONDS", 0.05)
    done = threading.Event()

    def other():
        with turns.turn():
            done.set()

    with turns.turn():
        threading.Thread(target=other).start()
        assert done.wait(10)


def test_a_quiet_server_works_ahead_and_a_busy_one_does_not():
    analysis = analysis_of(mfb.simulate("N1", 200)[:, 0])
    with turns.turn(), ahead.showing(likely_next(analysis)):
        ahead.compute(likely_next(analysis))
    assert len(analysis.memo) == 0
    ahead.compute(likely_next(analysis))
    assert every_test.is_checked(analysis)


def test_work_ahead_stops_within_a_step_when_another_series_is_shown(monkeypatch):
    first, second = map(analysis_of, mfb.simulate("N1", 200, 2).T)
    check = mfb.false_alarm_check

    def interrupted(*arguments, **options):
        with ahead.showing(likely_next(second)):
            return check(*arguments, **options)

    monkeypatch.setattr(mfb, "false_alarm_check", interrupted)
    with ahead.showing(likely_next(first)):
        ahead.compute(likely_next(first))
    assert len(first.memo) > 0
    assert not every_test.is_checked(first)


def test_work_ahead_stops_within_a_step_when_its_reader_leaves(monkeypatch):
    analysis = analysis_of(mfb.simulate("N1", 202)[:, 0])
    monkeypatch.setattr(mfb, "false_alarm_check", check := Mock(wraps=mfb.false_alarm_check))
    with ahead.showing(likely_next(analysis)):
        ahead.compute(likely_next(analysis), lambda: not check.called)
    assert check.called
    assert not every_test.is_checked(analysis)


def test_work_ahead_waits_longer_after_a_change_of_series(monkeypatch):
    monkeypatch.setattr(ahead.offloading, "has_workers", lambda: True)
    monkeypatch.setattr(ahead.threading, "Timer", timer := Mock())
    first, second = map(analysis_of, mfb.simulate("N1", 201, 2).T)
    for analysis in (first, first, second):
        with ahead.showing(likely_next(analysis)):
            pass
    new, same, changed = (call.args[0] for call in timer.call_args_list)
    assert new == changed > same
