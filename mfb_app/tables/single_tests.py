"""Every test's result."""

import pandas as pd

from mfb_app.analysis.every_test import Row
from mfb_app.analysis.whole_series import Analysis
from mfb_app.phrases import starred
from mfb_app.wording.single_tests import warning

_FIELDS = ("test", "variant", "scale", "lags", "statistic", "df", "pvalue", "draws", "bandwidth")
LEGEND = "* rejects at the {} level. † cannot be relied on for this series."


def records(rows: list[Row], level: float) -> list[dict[str, object]]:
    return [
        {
            **{field: getattr(row.result, field.replace("lags", "lag")) for field in _FIELDS},
            "false_alarm_rate": row.false_alarm_rate,
            "warning": warning(row, level),
            "false_alarm_copies": row.draws,
            "closed_gaps": row.result.closed_gaps,
        }
        for row in rows
    ]


def exact(rows: list[Row], level: float) -> pd.DataFrame:
    whole = dict.fromkeys(("scale", "lags", "draws", "bandwidth", "false_alarm_copies"), "Int64")
    return pd.DataFrame(records(rows, level)).astype(whole)


def by_scale(rows: list[Row], analysis: Analysis) -> pd.DataFrame:
    """The p-values as the paper sets them out: a row a test, and a column a scale."""
    level, verdict, scales = analysis.settings.level, analysis.verdict(), analysis.scales_verdict()
    lines: dict[str, dict[str, str]] = {
        "The verdict": {"Overall": starred(verdict.pvalue, verdict.draws, level)},
        "MFB, all scales together": {"Overall": starred(scales.pvalue, scales.draws, level)},
    }
    for row in sorted(rows, key=lambda row: (row.spec.test != "mfb", row.spec.test != "gsm")):
        result = row.result
        cell = starred(result.pvalue, result.draws, level)
        if row.trusted is False:
            cell += " †"
        if result.scale:
            lines.setdefault(row.spec.name, {})[f"Scale {result.scale}"] = cell
        else:
            lines[row.spec.label] = {"Overall": cell}
    return pd.DataFrame({"Test": name, **cells} for name, cells in lines.items()).fillna("")


def in_brief(rows: list[Row], analysis: Analysis) -> pd.DataFrame:
    """The robust MFB and GSM p-values by scale, and AQ's, which has no scale."""
    level, scales = analysis.settings.level, range(1, analysis.max_scale + 1)
    cells: dict[str, dict[str, str]] = {}
    for row in rows:
        if row.spec.test == "aq" or (row.result.scale and row.spec.variant == "robust"):
            pvalue = starred(row.result.pvalue, row.result.draws, level)
            cells.setdefault(row.spec.test.upper(), {})[f"Scale {row.result.scale or 1}"] = pvalue
    columns = ["p-value", *(f"Scale {scale}" for scale in scales)]
    lines = [{"p-value": test, **values} for test, values in cells.items()]
    return pd.DataFrame(lines, columns=columns).fillna("")


def shown(rows: list[Row], level: float) -> pd.DataFrame:
    def alarms(row: Row) -> str:
        if row.false_alarm_rate is None:
            if row.spec.resampled:
                return "calibrated"
            return "checking" if row.trusted is None else ""
        return f"{row.false_alarm_rate:.1%} of {row.draws}"

    return pd.DataFrame(
        {
            "Test": row.spec.name,
            "Scale": str(row.result.scale or ""),
            "Lags": str(row.result.lag or row.spec.bank.lags),
            "Statistic": f"{row.result.statistic:.{'2f' if row.result.statistic < 1e7 else '3g'}}",
            "df": str(row.result.df),
            "p-value": starred(row.result.pvalue, row.result.draws, level),
            "False alarms": alarms(row),
            "Warning": warning(row, level) or "",
        }
        for row in rows
    )


def distrusted(rows: list[Row]) -> list[bool]:
    return [row.trusted is False for row in rows]
