import html
import io
import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.multitest import multipletests

import mfb_core as mfb
from mfb_app.cli import main
from mfb_app.cli.arguments import parser
from tests.released.record import printed
from tests.samples import MONTHS, NASTY, PRICES, RETURNS, lines, price_csv


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, text, *flags):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        assert main([command, "data.csv", *flags]) == 0
        output = capsys.readouterr().out
        return json.loads(output) if "--json" in flags else output

    return run


def test_json_matches_the_core(run):
    found = run("test", price_csv(), "--json")
    y = 100 * np.diff(np.log(PRICES))
    heading = [found[key] for key in ("column", "transform", "nobs", "start", "end")]
    assert heading == ["Close", "log-return", 59, "2015-01-06", "2015-03-27"]
    week = mfb.Season(5, (1 + np.arange(59)) % 5)
    assert found["pvalue"] == mfb.diagnose(y, periods=[week], calendar=True).pvalue
    assert run("test", price_csv(), "--json", "--no-calendar")["pvalue"] == mfb.diagnose(y).pvalue
    assert found["scales_pvalue"] == mfb.white_noise_test(y).pvalue
    assert (found["patterns"], found["warnings"]) == ([], [])
    assert len(found["tests"]) == 2 * 4 * 4 + 1 + 3
    for row in found["tests"]:
        lags = row["lags"] if row["test"] == "ljung_box" else 10
        spec = mfb.TestSpec(row["test"], row["variant"], row["scale"], lags=lags)
        (alone,) = mfb.run_tests(y, [spec])
        assert [row["statistic"], row["df"], row["pvalue"]] == pytest.approx(
            [alone.statistic, alone.df, alone.pvalue]
        )
        assert bool(row["warning"]) == ((row["false_alarm_rate"] or 0) > 0.1)
    assert any(row["warning"] for row in found["tests"])


def test_text_leads_with_the_verdict_and_names_the_cycle(run):
    y = mfb.simulate("N1", 600)[:, 0] + np.sin(2 * np.pi * np.arange(600) / 5)
    dates = pd.date_range("1970", periods=600, freq="MS")
    text = run("test", lines("Date,x\n", lambda d, v: f"{d:%F},{v}", dates, y), "--wavelet", "d8")
    first = text.splitlines()[1]
    assert first.startswith("White noise is rejected at the 5% level")
    assert "(p <= 0.001)" in first
    assert first.endswith("The data show a cycle of about 5 months.")
    assert "Unreliable here" in text


def test_twenty_rows_get_only_what_fits(run):
    found = run("test", price_csv(values=PRICES[:20]), "--json")
    assert {row["scale"] for row in found["tests"]} == {1, 2, 3, None}
    assert max(row["df"] for row in found["tests"]) < 10


def test_residuals_show_lags_and_df(run):
    found = run("test", price_csv("resid", RETURNS), "--model-df", "6", "--json")
    assert [(r["lags"], r["df"]) for r in found["tests"][-2:]] == [(10, 4), (20, 14)]
    assert any("not adjusted" in note for note in found["notes"])


def test_overrides_and_standard_input(run, monkeypatch, capsys):
    text = lines("a;b\n", lambda d, p: f"{d:%d/%m/%Y};{p}".replace(".", ","), MONTHS)
    flags = ["--date-order", "month-first", "--decimal", "comma", "--header-row", "1", "--json"]
    assert run("test", text, *flags)["start"] == "1998-01-02"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert main(["test", "-", "--date-column", "none", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["start"] is None


@pytest.mark.parametrize(
    "arguments",
    [
        "test missing.csv", "test .", "test", "test --example wti --column x",
        "test --example nile --level 2", "test --example nile --wavelet x",
        "test --example nile --start soon", "test --example nile --report no/such/folder.html",
        "test --example nile --draws 5", "test --example nile --bandwidth 500",
        "test --ticker AB", "screen --example macro --end x",
        "test --example nile --level 0.003 --draws 332", "test --example nile --date-column x",
        "test --example nile --interval weekly", "test --example nile --period 4",
        "test --example nile --start 1950-01-01 --end 1900-01-01", "test --example nile --ar 40",
        "test --example nile --cycles x", "test --example nile --calendar-means week",
        "screen --example nile --end 1875-01-01",
        "app --port 99999",
    ],
)  # fmt: skip
def test_bad_input_is_one_line_and_status_two(arguments, capsys):
    assert main(arguments.split()) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n"), err[:5]) == ("", 1, "mfb: ")


@pytest.mark.parametrize(
    "flags",
    [[], ["--wavelet", "d4", "--seed", "3", "--no-demean", "--bandwidth", "2", "--model-df", "1",
          "--afterwards", "absolute", "--start", "2015-01-12", "--decimal", "point"],
     ["--ar", "1", "--calendar-means", "week", "--shifts", "2015-02-10", "--cycles", "9.5",
      "--steady", "--leave-out-dominant"]],
)  # fmt: skip
def test_the_reports_python_gives_its_numbers(run, tmp_path, flags):
    found = run("test", price_csv(NASTY), "--json", "--report", "out.html", *flags)
    report = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "<img src=x>" not in report
    assert html.escape(found["verdict"]) in report
    names = {}
    exec(html.unescape(re.findall(r"<pre>(import mfb_core.*?)</pre>", report, re.S)[0]), names)
    assert names["verdict"].pvalue == found["pvalue"]
    assert names["scales"].pvalue == found["scales_pvalue"]
    assert_allclose([t.pvalue for t in names["tests"]], [row["pvalue"] for row in found["tests"]])


def test_screen_goes_on_past_a_failing_series(run):
    frame = pd.DataFrame(mfb.simulate("N1", 200, 4), columns=list("abcd"))
    frame = frame.assign(ar=mfb.simulate("AR", 200, beta=0.6), flat=1.5, empty=np.nan)
    rows = run("screen", frame.to_csv(index=False), "--json")
    assert [row["column"] for row in rows] == list(frame)
    assert "constant" in rows[5]["error"]
    assert (rows[6]["pvalue"], rows[6]["nobs"]) == (None, None)
    pvalues = [mfb.diagnose(frame[name]).pvalue for name in frame.columns[:5]]
    assert_allclose([row["pvalue"] for row in rows[:5]], pvalues)
    adjusted = multipletests(pvalues, method="fdr_bh")[1]
    assert_allclose([row["adjusted_pvalue"] for row in rows[:5]], adjusted)
    assert "rejected for 1 of 5" in run("screen", frame.to_csv(index=False))


def test_a_lone_discovery_among_hundreds_gets_more_draws(run):
    frame = pd.DataFrame(mfb.simulate("N1", 100, 200), pd.bdate_range("2020", periods=100))
    frame[77] = mfb.simulate("AR", 100, seed=5, beta=0.7)
    long = frame.add_prefix("id").stack().rename_axis(["date", "id"]).rename("value")
    rows = run("screen", long.to_csv(), "--json")
    assert [row["column"] for row in rows if row["adjusted_pvalue"] <= 0.05] == ["id77"]
    assert rows[77]["draws"] > 999
    assert sum(row["draws"] > 999 for row in rows) < 10


def test_screen_tickers(yahoo, capsys):
    assert main(["screen", "--tickers", "AB,NOPE", "--start", "2019-01-01", "--json"]) == 0
    good, bad = json.loads(capsys.readouterr().out)
    assert (good["nobs"], good["error"]) == (522, None)
    assert "does not know" in bad["error"]


def test_a_dominant_first_residual_is_named_and_left_out_only_on_request(run):
    y = np.append(316, mfb.simulate("AR", 199, beta=0.5)[:, 0])
    found = run("test", price_csv("resid", y), "--json")
    (warning,) = found["warnings"]
    assert (found["rejected"], found["nobs"], warning in found["notes"]) == (False, 200, True)
    assert "2015-01-05 (row 2). Without it, white noise is rejected (p <= 0.001)" in warning
    found = run("test", price_csv("resid", y), "--json", "--leave-out-dominant")
    assert (found["nobs"], found["patterns"][0]["length"]) == (199, 1)
    assert set(found["patterns"][0]) == {"kind", "length", "coefficient", "share", "sentence"}


def test_a_model_with_a_regressor_matches_the_core(run, tmp_path):
    x, noise = mfb.simulate("AR", 200, 2, beta=0.5).T
    text = pd.DataFrame({"y": 2 * x + noise, "x": x}).to_csv(index=False)
    flags = ["--column", "y", "--regressor", "x", "--ar", "1", "--residuals", "left.csv"]
    found = run("test", text, *flags, "--json", "--report", "out.html", "--name", "Sales")
    fit = mfb.fit_model(2 * x + noise, ar=1, regressors={"x": x})
    assert found["model"]["coefficients"] == pytest.approx(fit.coefficients)
    assert found["pvalue"] == mfb.diagnose(fit).pvalue
    assert [row["df"] for row in found["tests"][-3:]] == [4, 9, 19]
    written = pd.read_csv(tmp_path / "left.csv")
    assert_allclose(written["residual"], fit.residuals, atol=1e-7)
    assert written["observation"].iloc[0] == 2
    report, names = (tmp_path / "out.html").read_text(encoding="utf-8"), {}
    assert "White noise is not rejected for the residuals of Sales" in report
    exec(html.unescape(re.findall(r"<pre>(import mfb_core.*?)</pre>", report, re.S)[0]), names)
    assert names["verdict"].pvalue == found["pvalue"]


def test_only_rejected_rows_of_a_screen_get_a_finding(run):
    frame = pd.DataFrame({"noise": mfb.simulate("N1", 400)[:, 0]})
    frame["turning"] = mfb.simulate("AR", 400, seed=1, beta=-0.5)
    noise, turning = run("screen", frame.to_csv(index=False), "--json")
    assert (noise["finding"], noise["band"], noise["patterns"]) == (None, "", [])
    assert turning["finding"] == "Reversal at lag 1"
    assert re.fullmatch(r"slope -0\.[45]\d; [23]\d% of the variance", turning["size"])


def test_several_files_are_screened_together(run, tmp_path):
    (tmp_path / "other.csv").write_text(price_csv("resid", RETURNS))
    rows = run("screen", price_csv(), "other.csv", "missing.csv", "--json")
    assert [(row["column"], row["nobs"]) for row in rows] == [
        ("data.csv: Close", 59), ("other.csv: resid", 60), ("missing.csv", None),
    ]  # fmt: skip


def test_only_a_column_in_real_doubt_gets_a_warning(run):
    frame = pd.DataFrame({"north": RETURNS, "south": 5 + 9 * RETURNS[::-1]})
    named, unnamed = (
        frame.to_csv(index=False),
        frame.set_index(pd.date_range("2020", periods=len(RETURNS))).to_csv(header=False),
    )
    assert 'Note: The column "north" was tested. The table also has "south".' in run("test", named)
    assert "Check:" not in run("test", named)
    second = run("test", unnamed).split("\n\n")[1]
    assert second.startswith('Check: The column "Column 2" was a guess. The series could also be')
    assert "guess" not in run("test", unnamed, "--column", "Column 2")


def test_a_rate_limit_stops_a_screen_at_once(yahoo, capsys):
    yahoo.mode = "rate limit"
    symbols = ",".join(f"S{n}" for n in range(200))
    assert main(["screen", "--tickers", symbols, "--start", "2019-01-01"]) == 2
    assert (
        "None of the 200 series could be tested. S0: Yahoo is limiting" in capsys.readouterr().err
    )
    assert len(yahoo.paths) < 15


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_one_line():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "mfb_app", "test", "--example", "nile"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "No space left" in done.stderr


def test_ctrl_c_during_the_imports_prints_nothing():
    script = (
        "import sys\n"
        "def interrupt(event, arguments):\n"
        "    if event == 'import' and arguments[0] == 'numpy': raise KeyboardInterrupt\n"
        "sys.addaudithook(interrupt)\n"
        "from mfb_app.cli import main\n"
        "sys.exit(main(['test', '--example', 'nile']))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")


@pytest.mark.parametrize("flag", ["--version", "--help"])
def test_the_version_and_the_help_wait_for_no_library(flag):
    command = [sys.executable, "-X", "importtime", "-m", "mfb_app", flag]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert ("mfb_app.cli" in done.stderr, "numpy" in done.stderr) == (True, False)
    expected = f"mfb-dashboard {mfb.__version__}\n"
    assert done.stdout == (parser().format_help() if flag == "--help" else expected)


@pytest.mark.parametrize(
    ("example", "headline"),
    [("nile", "Not white noise."), ("wti", "No pattern found in the returns.")],
)
def test_a_test_leads_with_its_answer(example, headline):
    first, second = printed(f"test --example {example} --draws 99").splitlines()[:2]
    assert (first, second[:14]) == (headline, "White noise is")


def test_one_long_name_pads_no_other_row(tmp_path):
    names = ["a", "b", "An extremely long name " * 8 + "indeed"]
    pd.DataFrame(mfb.simulate("N1", 60, 3), columns=names).to_csv(tmp_path / "x.csv", index=False)
    lines = printed(f"screen {tmp_path / 'x.csv'} --draws 99").splitlines()
    short, rest = next(line for line in lines if line[:2] == "a "), lines[lines.index(names[2]) + 1]
    assert len(short) < len(names[2]) / 2
    assert short.index("60") == rest.index("60")


def test_the_parts_are_written_and_add_up(run):
    y = mfb.simulate("N1", 60)[:, 0] + 8 * (np.arange(60) >= 30)
    text = run("test", lines("Date,x\n", "{:%F},{}".format, MONTHS, y), "--parts", "parts.csv")
    parts = pd.read_csv("parts.csv")
    assert [*parts] == ["time", "value", "mean", "A shift up in Jul 2000", "remainder"]
    assert_allclose(parts.iloc[:, 2:].sum(axis=1), y)
    assert re.search(r"^A shift up +By [78]\.\d+ +Jul 2000 +9\d%$", text, re.M)


def test_a_terminal_gets_a_few_lines_of_tests_and_a_pipe_gets_all(run, monkeypatch):
    piped = run("test", price_csv())
    every = piped.split("\n\n")[-1]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "200")
    brief = run("test", price_csv()).split("\n\n")[-1]
    assert len(brief.splitlines()) < 8 < 36 < len(every.splitlines())
    tests = run("test", price_csv(), "--json")["tests"]
    robust = [row["pvalue"] for row in tests if (row["test"], row["variant"]) == ("mfb", "robust")]
    assert brief.splitlines()[1].split() == ["MFB", *map(mfb.format_pvalue, robust)]
    assert run("test", price_csv(), "--all-tests").endswith(every)


def test_ctrl_c_while_a_screens_workers_start_prints_nothing(tmp_path):
    path = tmp_path / "many.csv"
    pd.DataFrame(mfb.simulate("N1", 300, 120)).add_prefix("s").to_csv(path, index=False)
    command = [sys.executable, "-m", "mfb_app", "screen", str(path)]
    screen = psutil.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)

    def is_a_starting_worker(child):
        return "popen_loky" in " ".join(child.cmdline()) and child.cpu_times().user >= 0.05

    while screen.poll() is None and not any(map(is_a_starting_worker, screen.children())):
        time.sleep(0.01)
    os.killpg(screen.pid, signal.SIGINT)
    assert (screen.communicate()[1], screen.returncode) == ("", 130)
