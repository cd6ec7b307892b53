"""Rolling windows and calendar blocks."""

import numpy as np
import pandas as pd

from mfb_app.analysis.blocks import Block
from mfb_app.analysis.comparing import Compared
from mfb_app.analysis.whole_series import Analysis
from mfb_app.analysis.windows import Windows
from mfb_app.data import Series
from mfb_app.phrases import starred, starred_adjusted
from mfb_app.wording.comparison import answer, sentence, warnings
from mfb_app.wording.periods import UNCALIBRATED


def exact_windows(windows: Windows, series: Series) -> pd.DataFrame:
    result = windows.result
    return pd.DataFrame(
        {
            "start": series.labels(result.start),
            "end": series.labels(result.start + result.window - 1),
            "statistic": result.statistic,
            "df": result.df,
            "pvalue": windows.pvalues,
            "scan_threshold": windows.threshold,
            "beyond_threshold": windows.unusual,
            "volatility": windows.volatility,
            "test_pvalue": result.pvalue,
            "note": np.where(
                result.constant, "constant or empty" if series.missing else "constant", ""
            ),
        }
    )


def exact_blocks(blocks: list[Block], variant: str) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "period": block.span.label,
            "nobs": block.span.count,
            "pvalue": block.verdict.pvalue if block.verdict else np.nan,
            "holm_pvalue": block.holm,
            "variant": variant,
            **{
                name.lower().replace(" ", "_"): result.pvalue
                for name, result in block.results.items()
            },
            "note": block.problem or ("" if variant == "robust" else UNCALIBRATED),
        }
        for block in blocks
    )


def shown_blocks(blocks: list[Block], level: float) -> pd.DataFrame:
    rows = []
    for block in blocks:
        row = {"Period": block.span.label, "Values": f"{block.span.count:,}"}
        if verdict := block.verdict:
            row["Verdict"] = starred(verdict.pvalue, verdict.draws, level)
            row["Adjusted"] = (
                "" if np.isnan(block.holm) else starred_adjusted(block.holm, verdict, level)
            )
        if block.problem:
            row["Note"] = block.problem
        rows.append(row | {n: starred(r.pvalue, r.draws, level) for n, r in block.results.items()})
    return pd.DataFrame(rows).fillna("")


def comparison(compared: Compared, analysis: Analysis) -> dict[str, object]:
    result = compared.result
    return {
        "against": compared.against,
        "names": compared.names,
        **{
            n: getattr(result, n)
            for n in ("pvalue", "rejected", "paired", "nobs", "autocorrelations")
        },
        **{
            n: getattr(result, n)
            for n in ("differences", "means", "mean_pvalue", "spreads", "spread_pvalue", "lags")
        },
        **{
            n: getattr(result, n)
            for n in ("tentative", "sample_mean_pvalue", "sample_spread_pvalue", "adjusted_means")
        },
        "levels": compared.of_levels and {"means": compared.of_levels.result.means},
        "headline": answer(compared).headline,
        "ratios": result.ratios.tolist(),
        "differs": result.differs.tolist(),
        "sentence": sentence(compared),
        "notes": [*warnings(compared, analysis), *compared.notes],
    }
