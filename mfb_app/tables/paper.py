"""The table of the paper's applications: periods by tests."""

import pandas as pd

from mfb_app.analysis.every_test import UNRELIABLE, Row
from mfb_app.analysis.period_table import PeriodRows
from mfb_app.analysis.side_checks import variance_ratios
from mfb_app.analysis.whole_series import Analysis
from mfb_app.phrases import named
from mfb_core import VARIANTS
from mfb_core.util import Floats


def shown(
    periods: PeriodRows, analysis: Analysis, every_variant: bool, with_ratios: bool = False
) -> pd.DataFrame:
    """A row for each period and variant. What has no variants stands in a period's first row."""
    scales, level = range(1, analysis.max_scale + 1), analysis.settings.level
    columns = [*(f"{test} {scale}" for test in ("MFB", "GSM") for scale in scales), "AQ"]
    if with_ratios:
        columns += _ratios(analysis.series.values, level)
    lines, variants = [], VARIANTS if every_variant else ("robust",)
    for span, rows in periods:
        for variant in variants if rows else ["too short or constant"]:
            own = [row for row in rows if row.result.scale and row.spec.variant == variant]
            if variant == variants[0]:
                own += [row for row in rows if row.spec.test == "aq"]
            cells = {_column(row): _cell(row, level) for row in own}
            if with_ratios and variant == variants[0]:
                cells |= _ratios(analysis.series.values[span.start : span.stop], level)
            lines.append(
                {"Period": f"{span.label} (T = {span.count:,})", "Variant": variant, **cells}
            )
    return pd.DataFrame(lines, columns=["Period", "Variant", *columns]).fillna("")


def _ratios(values: Floats, level: float) -> dict[str, str]:
    test = variance_ratios(values)
    figures = zip(test.horizons, test.ratio, test.statistic, test.pvalue, strict=True)
    return {
        f"VR {horizon}": f"{ratio:.2f} ({z:z.2f}){'*' if pvalue <= level else ''}"
        for horizon, ratio, z, pvalue in figures
    }


def _column(row: Row) -> str:
    return f"{row.spec.test.upper()} {row.result.scale or ''}".strip()


def _cell(row: Row, level: float) -> str:
    pvalue = row.result.pvalue
    text = "<0.001" if pvalue < 0.0005 else f"{pvalue:.3f}"
    if pvalue <= level:
        text += "*"
    return f"{text}†" if row.trusted is False else text


def caption(analysis: Analysis, every_variant: bool, with_ratios: bool = False) -> str:
    settings = analysis.settings
    papers = "MFB and its g, triangle and e variants are those" if every_variant else "MFB is that"
    text = (
        f"P-values of tests for white noise in {named(analysis.series)}, by period, with the "
        f"{settings.wavelet} wavelet at each scale m. {papers} "
        "of Liu, Zhu and Zhu (2021); the robust variant compares with "
        f"{analysis.resampling().draws:,} surrogates. * rejects at the {settings.percent} level, "
        "without adjustment for the number of tests. † is unreliable in that period: it rejects "
        f"over {UNRELIABLE * settings.level:.0%} of sign-flipped surrogates, or could not be "
        "checked."
    )
    if with_ratios:
        text += " VR q is Lo and MacKinlay's (1988) variance ratio at horizon q, with its robust z."
    if analysis.series.count < analysis.nobs:
        text += " Tests that are not robust close any gaps."
    return text
