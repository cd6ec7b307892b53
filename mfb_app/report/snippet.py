"""Python that gives a report's numbers."""

from typing import Any

from mfb_app.analysis import every_test
from mfb_app.analysis.comparing import Compared
from mfb_app.analysis.model_terms import fit_arguments
from mfb_app.analysis.whole_series import Analysis
from mfb_core import Season

_KEEP = 'missing="keep"'


def python_snippet(analysis: Analysis, compared: Compared | None = None) -> str:
    settings, verdict, series = analysis.settings, analysis.verdict(), analysis.original.series
    lines = [
        "import mfb_core as mfb",
        "from mfb_app.data import *",
        "",
        f"series = {series.origin.code}.on_grid()",
        "y, periods = series.values, series.seasons",
    ]
    if analysis.model:
        given = fit_arguments(analysis.model, series).items()
        listed = "".join(f", {name}={_as_code(value)}" for name, value in given)
        lines.append(f"y = fit = mfb.fit_model(y{listed}, {_KEEP})")
        if analysis.fit and analysis.fit.start and series.dates is not None:
            lines.append(f"periods = series.taking(slice({analysis.fit.start}, None)).seasons")
    if analysis.is_steadied:
        lines.append("y = fit.steadied()" if analysis.fit else 'y = mfb.steady(y, missing="keep")')
    shared = f"demean={settings.demean}, draws={verdict.draws}, seed={settings.seed}, {_KEEP}"
    scale, lags = analysis.max_scale, [spec.lags for spec in every_test.ljung_box_specs(analysis)]
    return "\n".join(
        [
            *lines,
            f"options = dict(wavelet={settings.wavelet!r}, {shared})",
            f"verdict = mfb.diagnose(y, periods=periods, level={settings.level}, "
            f"max_scale={scale}, calendar={settings.calendar}, refine=True, **options)",
            f"scales = mfb.white_noise_test(y, {scale}, **options)",
            "tests = [",
            f"    test(y, scale, variant=variant, bandwidth={settings.bandwidth}, **options)",
            "    for variant in mfb.VARIANTS",
            "    for test in (mfb.mfb_test, mfb.gsm_test)",
            f"    for scale in range(1, {scale + 1})",
            "]",
            f"tests += [mfb.aq_test(y, {every_test.aq_spec(analysis.series.count).lags}, {_KEEP})]",
            f"tests += [mfb.ljung_box(y, lags, model_df={analysis.model_df}, {_KEEP}) "
            f"for lags in {lags}]",
            'print(verdict, scales, *tests, sep="\\n\\n")',
            *(_comparison(compared, analysis) if compared else ()),
        ]
    )


def _comparison(found: Compared, analysis: Analysis) -> list[str]:
    if found.other:
        sides = f"a, b = series.paired_with({found.other.origin.code}.on_grid())"
    else:
        values = "y.residuals" if analysis.fit else "y"
        sides = f"a, b = {values}[:{found.position}], {values}[{found.position}:]"
    options = f"paired={found.result.paired}, level={found.result.level}, {_KEEP}"
    return [sides, f"comparison = mfb.compare(a, b, {options})", "print(comparison)"]


def _as_code(value: Any) -> str:
    if isinstance(value, Season):
        return f"{{season.name: season for season in periods}}[{value.name!r}]"
    if isinstance(value, list):
        return f"[{', '.join(_as_code(item) for item in value)}]"
    if isinstance(value, dict):
        return f"{{name: series.regressor(name, 'keep') for name in {list(value)!r}}}"
    return repr(value)
