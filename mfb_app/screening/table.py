"""A screening's rows. Only a rejected series is given a finding."""

from collections.abc import Sequence

import pandas as pd

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis.settings import Settings
from mfb_app.phrases import figure, interval_figures, percent, starred_adjusted
from mfb_app.screening.rows import Latest, Screened, has_errors, series_of
from mfb_app.screening.words import bias, swamped, warnings
from mfb_app.tables import findings as finding_tables
from mfb_app.wording import bands, horizon

_OF_ANY_SERIES = {
    "column": "Series",
    "nobs": "Values",
    "pvalue": "p-value",
    "adjusted_pvalue": "Adjusted p",
    "finding": "First finding",
    "share": "Share",
    "measure": "Its size",
    "transform": "Transform",
    "levels": "Untransformed values",
    "notes": "Problem or warning",
}
_OF_BIAS = {
    "column": "Series",
    "biased": "Biased",
    "mean": "Bias",
    "mean_low": "From",
    "mean_high": "To",
    "relative_bias": "Share of actuals",
    "mean_absolute_error": "Mean absolute error",
}
_OF_THEIR_PATTERN = ("finding", "share", "measure", "pvalue", "adjusted_pvalue", "nobs", "notes")


def titles(rows: Sequence[Screened]) -> dict[str, str]:
    """The columns that are shown, from their names in `exact`."""
    if not has_errors(rows):
        return _OF_ANY_SERIES
    if all(row.accuracy for row in rows if row.verdict):
        return _OF_BIAS | {name: _OF_ANY_SERIES[name] for name in _OF_THEIR_PATTERN}
    return _OF_BIAS | _OF_ANY_SERIES


def record(row: Screened, settings: Settings) -> dict[str, object]:
    verdict = row.verdict
    fields: dict[str, object] = {
        "column": row.name,
        "nobs": verdict.nobs if verdict else row.accuracy and row.accuracy.bias.nobs,
        "pvalue": verdict and verdict.pvalue,
        "adjusted_pvalue": row.adjusted_pvalue,
        "error": row.error,
        "transform": row.transform,
        "scale": row.scale,
        "band": verdict and "",
        "draws": verdict and verdict.draws,
        "notes": list(dict.fromkeys([*(note.text for note in row.notes), *warnings(row)])),
        "finding": None,
        "size": None,
        "patterns": [],
        "levels": finding_tables.levels(row.levels),
        "mean": row.mean and dict(zip(("value", "low", "high"), row.mean, strict=True)),
        "biased": row.biased,
        "adjusted_bias_pvalue": row.adjusted_bias_pvalue,
        "relative_bias": row.relative_bias,
        "mean_absolute_error": row.accuracy and row.accuracy.bias.mean_absolute_error,
        "measure": None,
        "share": None,
        "actuals": row.pair and row.pair[0],
        "forecast": row.pair and row.pair[1],
        "horizon": verdict and verdict.horizon,
        "lead": row.lead,
        "change": row.change,
        "latest": row.latest and _latest(row.latest),
    }
    if verdict and horizon.is_too_short(verdict):
        fields["finding"] = "Too short to show one"
    if row.few and not row.rejected:
        fields["finding"] = swamped(row.few)
    if row.found:
        series = series_of(row)
        ratios = mfb.variance_ratios(
            series.values, row.scale or 1, settings.wavelet, demean=settings.demean, missing="keep"
        )
        fields["band"] = bands.strongest(ratios, series.spacing)
        fields["patterns"] = finding_tables.patterns(row.found, series)
        described = findings.described(row.found, series)
        if row.found_in_levels and (levels := series.origin.levels):
            described = findings.of_levels(row.found_in_levels, levels.on_grid(), described)
        fields["finding"] = "No single pattern"
        for first in described[:1]:
            fields |= {"finding": first.title, "size": first.size}
            fields |= {"measure": first.measure, "share": first.joint_share or first.share}
    return fields


def _latest(latest: Latest) -> dict[str, object]:
    names = ("value", "expected", "z", "joint_z", "unusual")
    return {name: getattr(latest.surprise, name) for name in names} | {"when": latest.when}


def _levels(row: Screened) -> str:
    if row.levels is None:
        return ""
    return "Not white noise" if row.levels.rejected else "No pattern found"


def exact(rows: Sequence[Screened], settings: Settings) -> pd.DataFrame:
    """Of the notes, only the warnings."""

    def cells(row: Screened) -> dict[str, object]:
        mean = zip(("mean", "mean_low", "mean_high"), row.mean or (None,) * 3, strict=True)
        told = {"notes": " ".join(warnings(row)), "levels": _levels(row)}
        return record(row, settings) | told | dict(mean)

    whole = dict.fromkeys(("nobs", "scale", "draws", "horizon", "lead"), "Int64")
    figures = ["pvalue", "adjusted_pvalue", "adjusted_bias_pvalue", "share", *list(_OF_BIAS)[2:]]
    frame = pd.DataFrame(map(cells, rows)).drop(columns=["patterns", "latest"])
    # Last, so that the released columns keep their places.
    later = ["measure", "share", "actuals", "forecast", "horizon", "lead", "change"]
    frame = frame[[*frame.columns.drop(later), *later]]
    return frame.astype(whole | dict.fromkeys(figures, "float"))


def shown(rows: Sequence[Screened], settings: Settings) -> pd.DataFrame:
    """Without the columns that are empty."""
    shown_titles = titles(rows)

    def cells(row: Screened) -> dict[str, object]:
        fields = record(row, settings) | {"notes": row.error or " ".join(warnings(row))}
        fields |= {"levels": _levels(row), "transform": row.transform_name.capitalize()}
        if row.verdict and (adjusted := row.adjusted_pvalue):
            fields["pvalue"] = mfb.format_pvalue(row.verdict.pvalue, row.verdict.draws)
            fields["adjusted_pvalue"] = starred_adjusted(adjusted, row.verdict, settings.level)
        if isinstance(share := fields["share"], float):
            fields["share"] = percent(share)
        fields |= _bias_cells(row)
        return {title: str(fields[name] or "") for name, title in shown_titles.items()}

    frame = pd.DataFrame([cells(row) for row in rows])
    return frame[[title for title in frame if any(frame[title])]]


def _bias_cells(row: Screened) -> dict[str, str]:
    if not (row.accuracy and row.mean):
        return dict.fromkeys(list(_OF_BIAS)[1:], "")
    mean, low, high = interval_figures(*row.mean)
    return {
        "biased": bias(row),
        "mean": mean,
        "mean_low": low,
        "mean_high": high,
        "relative_bias": "" if row.relative_bias is None else f"{row.relative_bias:+.1%}",
        "mean_absolute_error": figure(row.accuracy.bias.mean_absolute_error),
    }


def by_horizon(rows: Sequence[Screened]) -> pd.DataFrame:
    """Of a cross-validation table: each forecast's errors, over every id. Otherwise empty."""
    groups: dict[tuple[str, int], list[tuple[Screened, mfb.Bias]]] = {}
    for row in rows:
        if row.accuracy and row.lead is not None:
            groups.setdefault((row.minus or "", row.lead), []).append((row, row.accuracy.bias))

    def cells(forecast: str, lead: int) -> dict[str, str]:
        members, biases = zip(*groups[forecast, lead], strict=True)
        count = sum(one.nobs for one in biases)
        return {
            "Forecast": forecast,
            "Horizon": str(lead),
            "Errors": f"{count:,}",
            "Bias": figure(sum(one.mean * one.nobs for one in biases) / count),
            "Mean absolute error": figure(
                sum(one.mean_absolute_error * one.nobs for one in biases) / count
            ),
            "Biased": f"{sum(bool(row.biased) for row in members):,} of {len(members):,}",
            "With a pattern": f"{sum(row.rejected for row in members):,} of {len(members):,}",
        }

    return pd.DataFrame([cells(*key) for key in sorted(groups)])
