import io
from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from scipy.stats import chi2

import mfb_core as mfb
from benchmarks.protocol_client import Client
from mfb_core.timeline import Timeline
from tests.samples import MONTHS, NASTY, PRICES, lines, price_csv, workbook

Y = mfb.simulate("AR", 700, seed=4, beta=0.12, lag=2)[:, 0]
FILE = price_csv("Mine", 100 * np.exp(np.cumsum(np.append(0, Y)) / 100)).encode()


def p_text(result):
    return mfb.format_pvalue(result.pvalue, result.draws)


def dated_verdict(count):
    periods = Timeline(np.arange(count), pd.bdate_range("2015-01-06", periods=count).values).seasons
    return mfb.diagnose(Y[:count], wavelet="d4", periods=periods, calendar=True)


def test_an_upload_and_its_settings_reach_every_page_with_the_cores_numbers(server, visitor):
    visitor.open(f"{server.url}/?example=nile").upload("mine.csv", FILE)
    visitor.click("Test settings").choose("Wavelet", "d4")
    verdict = dated_verdict(700)
    assert "log returns of Mine (" in visitor.boxes("finding")
    assert p_text(verdict) in visitor.boxes("finding")
    assert "Mine" not in visitor.page.url

    visitor.go("Bands").page.get_by_role("radio", name="3", exact=True).click()
    ratios = mfb.variance_ratios(Y, 3, "d4").ratios
    assert [row["Share"] for row in visitor.settle().click("The bands' numbers").table()] == [
        f"{r:.2%}" for r in ratios
    ]
    bars = [t for t in visitor.traces() if t["base"]]
    assert_allclose(
        np.sort(np.concatenate([np.add(t["base"], t["y"]) for t in bars])), np.sort(ratios)
    )

    grid = {
        row["Test"]: row for row in visitor.go("P-values").click("The p-values as a table").table()
    }
    scales = mfb.white_noise_test(Y, wavelet="d4")
    assert grid["MFB, all scales together"]["Overall"].rstrip(" *") == p_text(scales)
    details = visitor.click("Statistics and false alarms").table(1)
    shown = {(row["Test"], row["Scale"]): row for row in details}
    for variant in mfb.VARIANTS:
        result = mfb.gsm_test(Y, 4, variant=variant, wavelet="d4")
        row = shown[f"GSM {variant}", "4"]
        assert row["Statistic"] == f"{result.statistic:.2f}"
        assert row["p-value"].rstrip(" *") == p_text(result)
        assert grid[f"GSM {variant}"]["Scale 4"].rstrip(" *†") == p_text(result)
    assert "Unreliable" in shown["MFB e", "5"]["Warning"]
    exported = pd.read_csv(io.BytesIO(visitor.download("Download CSV")))
    assert exported["warning"].count() == visitor.page.locator("tr.muted").count() > 0
    assert exported["pvalue"].iloc[-1] == pytest.approx(mfb.ljung_box(Y, 20).pvalue)

    visitor.go("Sub-periods").type("Length", "200")
    rolling = mfb.rolling_test(Y, 200, 20, wavelet="d4")
    drawn = {trace["name"]: trace["y"] for trace in visitor.traces()}
    ordinary = rolling.pvalue > 0.02
    assert_allclose(np.array(drawn["p-value of a window"])[ordinary], rolling.pvalue[ordinary])
    threshold = chi2.sf(rolling.scan_threshold(), rolling.df)
    assert drawn["Threshold for the search"][0] == pytest.approx(threshold)
    assert mfb.format_pvalue(rolling.scan_pvalue, 499) in visitor.boxes("info")
    first_year = visitor.click("Calendar blocks").click("Every test, by block").table()[1]
    assert first_year["Verdict"].rstrip(" *") == p_text(dated_verdict(258))

    visitor.go("Classroom").go("Overview").click("Test settings")
    assert p_text(verdict) in visitor.boxes("finding")
    assert visitor.page.get_by_role("combobox", name="Wavelet").input_value() == "d4"


def test_a_refused_file_leaves_the_series_and_overrides_settle_a_doubt(server, visitor):
    text = lines("Date,x\n", lambda d, p: f"{d:%d/%m/%Y},{p}", MONTHS)
    visitor.open(server.url).upload("good.csv", text.encode())
    assert "dates are ambiguous" in visitor.boxes("warning")
    visitor.click("Reading options").choose("Date order", "month-first")
    assert "dates are ambiguous" not in visitor.boxes("warning")
    before = visitor.boxes("finding")
    assert "1998-01-02 to" in visitor.page.locator(".js-plotly-plot").last.text_content()
    assert "a PDF" in visitor.upload("paper.pdf", b"%PDF-1.4").boxes("error")
    assert visitor.boxes("finding") == before
    visitor.click("Dismiss").click("Example")
    assert "WTI" in visitor.boxes("finding")
    assert (visitor.click("File").boxes("finding"), visitor.boxes("error")) == (before, "")


def test_two_users_at_once_see_only_their_own_data(server, visitor, new_visitor):
    first, second = (
        one.open(f"{server.url}/bands?example=nile") for one in (visitor, new_visitor())
    )
    long = mfb.simulate("N1", 20_000)[:, 0]
    other = np.where(np.arange(20_000) == 11_234, 30.0, long)
    for user, y in (first, long), (second, other):
        user.upload("same.csv", pd.Series(y, name="x").to_csv(index=False).encode())
    tables = [user.click("The bands' numbers").table() for user in (first, second)]
    for table, y in zip(tables, (long, other), strict=True):
        z = mfb.variance_ratios(y, int(np.log2(len(table)))).z
        assert [row["Paper's z"] for row in table] == [f"{value:.2f}" for value in z]
    assert tables[0] != tables[1]
    with closing(Client(server.url)) as third:
        assert "WTI" in third.open("")


def test_names_stay_text_everywhere(server, visitor, tmp_path):
    # The space keeps the workbook from storing a formula. The reader trims it.
    rows = [[f" {NASTY}", "other"], *([p, p + n % 3] for n, p in enumerate(PRICES.tolist()))]
    data = workbook({"<img src=x> __b__": rows, "b": [["none"]]})
    visitor.open(f"{server.url}/?example=nile").upload("<img src=x> **b**.xlsx", data)
    report = tmp_path / "report.html"
    report.write_bytes(visitor.download("Download the report"))

    def check():
        assert "<img src=x> **b**" in visitor.page.inner_text("body")
        assert not visitor.page.locator('img, a[href*="example.invalid"]').count()

    for label in ("Overview", "Bands", "P-values", "Model", "Sub-periods", "Screen"):
        visitor.go(label)
        check()
    assert NASTY[:23] in visitor.page.locator(".js-plotly-plot").text_content()
    assert f"'{NASTY}" in visitor.download("Download CSV").decode()
    assert not [url for url in visitor.requests if url.endswith(("/leak", "/x"))]

    visitor.context.set_offline(True)
    visitor.page.goto(report.as_uri())
    check()
    assert visitor.page.locator(".js-plotly-plot:has(.main-svg)").count() >= 5


def test_a_link_reproduces_the_page_for_a_colleague(server, visitor, new_visitor):
    mine = visitor.open(f"{server.url}/sub_periods").choose("Example", "Sunspots, yearly")
    mine.choose("Transform", "Differences").choose("Test", "GSM").type("Length", "60")
    theirs = new_visitor().open(mine.page.url)
    assert "differences of Sunspot number" in theirs.boxes("finding")
    assert (theirs.boxes("finding"), theirs.traces()[-2:]) == (
        mine.boxes("finding"),
        mine.traces()[-2:],
    )


def test_choosing_a_screened_row_opens_it(server, visitor):
    visitor.open(f"{server.url}/screen").click("Screen ten US economic series")
    strongest = pd.read_csv(io.BytesIO(visitor.download("Download CSV")))["column"][1]
    visitor.page.get_by_test_id("stDataFrame").scroll_into_view_if_needed()
    grid = visitor.page.get_by_test_id("stDataFrame").bounding_box()
    visitor.page.mouse.click(grid["x"] + 16, grid["y"] + 35 * 2.5)
    visitor.page.wait_for_function("document.title.startsWith('Overview')")
    assert f"of {strongest} (" in visitor.settle().boxes("finding")
    assert "picked this series from a screen of 10" in visitor.boxes("info")
    assert "of 10 series" in visitor.go("Screen").boxes("finding")


def test_settings_survive_a_change_after_every_page_switch(server, visitor):
    address = "example=gdp&transform=difference&level=0.1&seed=7"
    visitor.open(f"{server.url}/?{address}")
    visitor.go("Bands").page.get_by_role("radio", name="4", exact=True).click()
    assert visitor.settle().page.url.endswith(f"/bands?{address}&scale=4")
    # Leave a page while it is still working, then change something on the next.
    visitor.page.get_by_test_id("stPageLink").get_by_text("P-values").click()
    visitor.page.wait_for_function("document.title.startsWith('P-values')")
    visitor.go("Sub-periods").click("Calendar blocks").click("Rolling windows").type("Step", "3")
    assert visitor.page.url.endswith(f"/sub_periods?{address}&step=3")
    visitor.go("Classroom").click("4 · Spectra").click("New sample")
    assert visitor.page.url.endswith("/classroom?lesson=spectrum&sample=1")
    visitor.go("Bands").click("Test settings").type("Seed", "")
    assert visitor.page.url.endswith(f"/bands?{address.removesuffix('&seed=7')}&scale=4")


def test_back_takes_one_press_a_page(server, visitor):
    visitor.open(f"{server.url}/?example=nile&seed=3").go("Bands").go("Sub-periods")
    for title in ("Bands", "Overview"):
        visitor.page.go_back()
        assert visitor.settle().page.title().startswith(title)
        assert visitor.page.url.endswith("?example=nile&seed=3")


def test_several_files_are_screened_together_and_a_removed_one_is_gone(server, visitor):
    visitor.open(server.url).upload("a.csv", price_csv("First").encode()).upload("b.csv", FILE)
    assert "of Mine" in visitor.boxes("finding")
    assert "of First" in visitor.choose("File", "a.csv").boxes("finding")
    visitor.page.get_by_role("button", name="Remove a.csv").click()
    assert "of Mine" in visitor.settle().boxes("finding")
    visitor.upload("c.csv", price_csv("Third").encode())
    assert "of 2 series" in visitor.go("Screen").boxes("finding")
    visitor.go("Overview").click("Remove this data").click("Remove this data")
    assert "WTI" in visitor.boxes("finding")


def test_a_saved_chart_has_a_name_a_title_and_the_size_of_a_slide(server, visitor):
    chart = visitor.open(f"{server.url}/?example=nile").page.locator(".js-plotly-plot").last
    assert "Nile flow, 1871 to 1970" in chart.text_content()
    chart.hover()
    with visitor.page.expect_download() as started:
        chart.locator('[data-title^="Download"]').click()
    assert started.value.suggested_filename == "nile-flow-the-parts-one-above-another.png"
    assert Image.open(started.value.path()).size == (1920, 1080)
