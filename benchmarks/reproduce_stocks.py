"""The paper's table for four stocks, from prices in a folder that the user names."""

from pathlib import Path

import numpy as np
import pandas as pd

import mfb_core as mfb
from benchmarks.publish import beside, folded, markdown_table, publish
from mfb_app.data import prepare, read_table

PUBLISHED = Path(__file__).parent / "paper" / "stocks.csv"


def stocks_table(folder: Path) -> bool:
    """``folder`` holds BTC.csv, CCME.csv, KVA.csv and MCBF.csv."""
    summary, rows, gaps = [], [], []
    for stock, variant, *paper in pd.read_csv(PUBLISHED).to_numpy().tolist():
        y = prepare(
            read_table(folder / f"{stock}.csv"), "Adj Close", transform="simple-return"
        ).values
        tests = [mfb.TestSpec(test, variant, m) for test in ("mfb", "gsm") for m in range(1, 6)]
        ours = [
            found.pvalue for found in mfb.run_tests(y, [*tests, mfb.TestSpec("aq")], demean=False)
        ]
        cells = ["" if np.isnan(p) else beside(q, p, 3) for q, p in zip(ours, paper, strict=True)]
        rows.append([stock, variant, *cells])
        if variant == "g":
            gaps += list(np.abs(np.subtract(ours, paper)))
            verdict = mfb.diagnose(y)
            alarms = mfb.false_alarm_check(y, tests[:1], demean=False).rates()[0]
            shown = mfb.format_pvalue(verdict.pvalue, verdict.draws)
            summary.append([stock, len(y), *cells[:2], cells[-1], f"{alarms:.0%}", shown])
    close = int(np.count_nonzero(np.array(gaps) <= 0.001))
    brief = [
        "Stock",
        "Returns",
        "MFB g 1",
        "MFB g 2",
        "AQ",
        "False alarms of MFB g 1",
        "Our verdict",
    ]
    header = ["Stock", "Variant", *(f"{t} {m}" for t in ("MFB", "GSM") for m in range(1, 6)), "AQ"]
    parts = [
        f"**{close} of the {len(gaps)}** g and AQ p-values are within 0.001.",
        markdown_table(brief, summary),
        folded("Every cell", markdown_table(header, rows)),
    ]
    publish("reproduction.md", "stocks", "\n\n".join(parts))
    return close >= 43
