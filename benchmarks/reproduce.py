"""The paper's tables and curves, recomputed and set beside its own: `make reproduce`."""

import sys
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import mfb_core as mfb
from benchmarks.publish import beside, folded, hardware, markdown_table, publish
from benchmarks.reproduce_stocks import stocks_table
from mfb_app.analysis import lessons

PAGE = "reproduction.md"
PAPER = Path(__file__).parent / "paper"
REPS = 10_000
LENGTHS = (100, 300, 1000)
MODELS = [f"N{number}" for number in range(1, 13)]


def size_cells(model: str, nobs: int) -> list[float]:
    tests = list(lessons.PAPER_TESTS.values())
    seed = 10_000 * MODELS.index(model) + nobs
    return list(100 * mfb.study(model, nobs, tests, reps=REPS, demean=False, seed=seed).size)


def size_table(pool: Executor) -> bool:
    cases = pd.MultiIndex.from_product([MODELS, LENGTHS])
    names = list(lessons.PAPER_TESTS)
    ours = pd.DataFrame(list(pool.map(size_cells, *zip(*cases, strict=True))), cases, names)
    paper = lessons.paper_table("size").pivot_table("rejected_percent", ["model", "nobs"], "test")
    paper = paper.loc[cases, names]
    gap = (ours - paper).abs()
    labels = [spec.label.replace(", scale 2", "") for spec in lessons.PAPER_TESTS.values()]
    rows = [
        [label, f"{(gap[name] <= 2).sum()} of 36", f"{gap[name].mean():.1f}",
         "{:.1f} ({}, T = {})".format(gap[name].max(), *cases[int(gap[name].argmax())])]
        for name, label in zip(names, labels, strict=True)
    ]  # fmt: skip
    close = int((gap[["mfb_g", "gsm_g", "aq"]] <= 2).to_numpy().sum())
    cells = [[*case, *map(beside, ours.loc[case], paper.loc[case])] for case in cases]
    parts = [
        f"For MFB g, GSM g and AQ, **{close} of 108** cells are within 2 points. Over all "
        f"ten tests, **{int((gap <= 2).to_numpy().sum())} of 360** are.",
        markdown_table(["Test", "Within 2 points", "Mean gap", "Largest gap"], rows),
        folded("Every cell", markdown_table(["Model", "T", *labels], cells)),
    ]
    publish(PAGE, "size", "\n\n".join(parts))
    return close >= 100


def power_tables(pool: Executor) -> bool:
    models = ("A1", "A2", "A3", "A4")
    jobs = [
        pool.submit(lessons.power_map, m, 100, REPS, seed, None) for seed, m in enumerate(models)
    ]
    summary, parts, gaps = [], [], []
    for model, job in zip(models, jobs, strict=True):
        power = 100 * job.result().adjusted_power
        ours = np.column_stack([power[:, 0], power[:, :1] / power[:, 1:] - 1])
        published = lessons.paper_table("power").query("model == @model")
        paper = published.sort_values(["beta1", "beta2"]).iloc[:, 3:].to_numpy()
        gap = np.abs(ours - paper).mean(axis=0)
        gaps.append(gap[0])
        best = (f"{ours[:, at].max():.0%} ({paper[:, at].max():.0%})" for at in (1, 2, 3))
        summary.append([model, f"{gap[0]:.2f}", *best])
        grids = []
        for at, title in enumerate(("Power of MFB g", "Gain over GSM g", "Over Q20", "Over AQ")):
            cells = [
                beside(a, b, 2 if at else 1) for a, b in zip(ours[:, at], paper[:, at], strict=True)
            ]
            rows = [[beta, *cells[7 * n : 7 * n + 7]] for n, beta in enumerate(lessons.BETAS)]
            grids.append(f"{title}:\n\n" + markdown_table(["β1 \\ β2", *lessons.BETAS], rows))
        parts.append(folded(f"Every cell of {model}", "\n\n".join(grids)))
    header = [
        "Model",
        "Mean gap in MFB g's power",
        "Largest gain over GSM g",
        "over Q20",
        "over AQ",
    ]
    publish(PAGE, "power", "\n\n".join([markdown_table(header, summary), *parts]))
    return bool(max(gaps) <= 2)


def wavelet_cells(model: str, nobs: int) -> list[float]:
    tests = [mfb.TestSpec("mfb", "g", 2, wavelet) for wavelet in mfb.WAVELETS[:5]]
    cases = [{"beta1": 0.1, "beta2": 0.1}] if model in mfb.ALTERNATIVES else []
    found = mfb.study(model, nobs, tests, cases, reps=REPS, demean=False, seed=nobs)
    return list(100 * (found.adjusted_power[0] if cases else found.size))


def wavelet_table(pool: Executor) -> None:
    paper = pd.read_csv(PAPER / "wavelets.csv")
    found = pool.map(wavelet_cells, paper["model"], paper["nobs"].tolist())
    rows = [
        [*row[:2], *map(beside, ours, row[2:])]
        for ours, row in zip(found, paper.to_numpy().tolist(), strict=True)
    ]
    publish(PAGE, "wavelets", markdown_table(["Model", "T", *paper.columns[2:]], rows))


def curves(pool: Executor) -> None:
    cases = [(lag, nobs) for lag in (1, 5) for nobs in LENGTHS]
    jobs = [pool.submit(lessons.power_curves, *case, REPS, sum(case), None) for case in cases]
    header = [f"{test} {scale}" for test in ("MFB", "GSM") for scale in range(1, 6)]
    summary, parts = [], []
    for (lag, nobs), job in zip(cases, jobs, strict=True):
        power = (100 * job.result().adjusted_power).round().astype(int)
        summary.append([f"AR({lag})", nobs, *power[lessons.CURVE_BETAS.index(0.2)]])
        rows = [[beta, *row] for beta, row in zip(lessons.CURVE_BETAS, power, strict=True)]
        parts.append(folded(f"AR({lag}), T = {nobs}", markdown_table(["β", *header], rows)))
    publish(PAGE, "curves", "\n\n".join([markdown_table(["Model", "T", *header], summary), *parts]))


def sp500_table() -> None:
    from arch.data import sp500

    prices = sp500.load().loc["2006":"2015", "Close"]
    returns = 100 * np.log(prices).diff().dropna()
    summary, rows = [], []
    for period, variant, *paper in pd.read_csv(PAPER / "sp500.csv").to_numpy().tolist():
        y = returns.loc[period[:4] : period[-4:]]
        tests = [mfb.TestSpec(test, variant, m) for test in ("mfb", "gsm") for m in range(1, 6)]
        found = mfb.run_tests(y, [*tests, mfb.TestSpec("aq")], demean=False)
        cells = [
            "" if np.isnan(p) else beside(r.pvalue, p, 3) for r, p in zip(found, paper, strict=True)
        ]
        rows.append([period, variant, *cells])
        if variant == "g":
            verdict = mfb.diagnose(y)
            ours = mfb.format_pvalue(verdict.pvalue, verdict.draws)
            summary.append([period, *cells[:2], cells[4], cells[-1], ours])
    header = ["Period", "Variant", *(f"{t} {m}" for t in ("MFB", "GSM") for m in range(1, 6)), "AQ"]
    parts = [
        markdown_table(["Period", "MFB g 1", "MFB g 2", "MFB g 5", "AQ", "Our verdict"], summary),
        folded("Every cell", markdown_table(header, rows)),
    ]
    publish(PAGE, "sp500", "\n\n".join(parts))


def main() -> int:
    start = time.perf_counter()
    agreed = [stocks_table(Path(folder)) for folder in sys.argv[1:2]]
    if not agreed:
        print(
            "The four stocks are left as they are. To recompute them: make reproduce STOCKS=folder"
        )
    with ProcessPoolExecutor() as pool:
        agreed += [size_table(pool), power_tables(pool)]
        wavelet_table(pool)
        curves(pool)
    sp500_table()
    publish(
        PAGE, "time", f"The run took {time.perf_counter() - start:.0f} seconds on {hardware()}."
    )
    return int(not all(agreed))


if __name__ == "__main__":
    sys.exit(main())
