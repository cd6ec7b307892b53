import io
import time

import pandas as pd
import psutil
from numpy.testing import assert_allclose

import mfb_core as mfb
from mfb_app.analysis import lessons
from mfb_app.ui.preferences import LINKABLE


def test_false_alarms_stand_beside_the_papers(server, visitor):
    visitor.open(f"{server.url}/classroom?lesson=false-alarms&length=100&reps=200")
    rows = visitor.click("Run the simulation").table()
    study = lessons.size_study("N4", 100, 200, 0, None)
    assert [row["False alarms"] for row in rows] == [f"{size:.1%}" for size in study.size]
    assert (rows[1]["Test"], rows[1]["In the paper"]) == ("MFB g, scale 2", "22.1%")
    exported = pd.read_csv(io.BytesIO(visitor.download("Download CSV")))
    assert_allclose(exported["false_alarm_rate"], study.size)


def test_controls_and_chart_fit_a_projector(server, new_visitor):
    visitor = new_visitor(width=1280, height=720).open(f"{server.url}/classroom?reps=100")
    for lesson, label in LINKABLE["lesson"].options.items():
        visitor.click(label)
        if lesson in ("false-alarms", "power"):
            visitor.click("Run the simulation")
        controls = visitor.page.get_by_test_id("stSidebar").get_by_test_id("stElementContainer")
        for part in (controls.last, visitor.page.locator(".js-plotly-plot").first):
            box = part.bounding_box()
            assert box["y"] + box["height"] <= 720, lesson
        assert visitor.first_screen()["words"] <= 60


def test_a_sample_can_be_downloaded_and_analysed(server, visitor):
    visitor.open(f"{server.url}/classroom?lesson=blind-spot&strength=0.5").click("New sample")
    y = mfb.simulate("blind-spot", 1000, seed=1, strength=0.5)[:, 0]
    assert_allclose(pd.read_csv(io.BytesIO(visitor.download("Download it"))).iloc[:, 0], y)
    visitor.click("Analyse this sample")
    assert mfb.format_pvalue(mfb.diagnose(y).pvalue, 999) in visitor.boxes("finding")


def test_a_long_run_shows_progress_and_stops_when_the_user_moves_on(server, visitor):
    visitor.open(f"{server.url}/classroom?lesson=false-alarms&length=1000&reps=10000")
    visitor.page.get_by_text("Run the simulation").first.click()
    visitor.page.get_by_role("progressbar").wait_for()
    visitor.click("3 · Wavelets")
    time.sleep(1)
    assert psutil.Process(server.process.pid).cpu_percent(interval=1) < 30
