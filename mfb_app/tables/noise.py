"""The averaging curve and the variance ratios."""

import pandas as pd

from mfb_app.analysis import side_checks
from mfb_app.analysis.whole_series import Analysis
from mfb_app.phrases import duration, starred


def exact_averaging(analysis: Analysis) -> pd.DataFrame:
    spacing, curve = analysis.told.series.spacing, side_checks.averaging(analysis.told)
    times = {"values_averaged": curve.lengths, spacing.units: curve.lengths * spacing.size}
    return pd.DataFrame(
        times | {"deviation": curve.deviation, "low": curve.low, "high": curve.high}
    )


def ratio_records(analysis: Analysis) -> list[dict[str, float]]:
    test = side_checks.variance_ratios(analysis.series.values)
    columns = (one.tolist() for one in (test.horizons, test.ratio, test.statistic, test.pvalue))
    names = ("horizon", "ratio", "statistic", "pvalue")
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def shown_ratios(analysis: Analysis) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Horizon": duration(row["horizon"], analysis.series.spacing, 6),
            "Variance ratio": f"{row['ratio']:.3f}",
            "Robust z": f"{row['statistic']:z.2f}",
            "p-value": starred(row["pvalue"], None, analysis.settings.level),
        }
        for row in ratio_records(analysis)
    )
