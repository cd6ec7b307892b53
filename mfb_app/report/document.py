"""One HTML file with the whole analysis, which opens offline and prints."""

import html
from dataclasses import asdict

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

import mfb_core as mfb
from mfb_app.analysis import blocks, every_test, windows, wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart, correlogram_chart
from mfb_app.charts.pvalues import pvalue_chart
from mfb_app.charts.series import rolling_chart, series_chart
from mfb_app.charts.style import CONFIG
from mfb_app.exports import CSS, html_box, html_list, html_table

# The screen is as wide as a printed page, so that the charts need no redrawing to print.
_PAGE_CSS = """
body { font: 14px/1.45 system-ui, sans-serif; color: #1c1e21; background: white;
  max-width: 700px; margin: 2em auto; padding: 0 .5em; print-color-adjust: exact; }
h1 { overflow-wrap: anywhere; }
h2 { break-after: avoid; margin-top: 1.6em; }
figure, tr, pre, .mfb-box { break-inside: avoid; margin: .8em 0; }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f3f4f6; padding: 1em; }
.mfb-table { font-size: 11px; }
.mfb-table .wide { min-width: 10em; }
.mfb-table.dense { font-size: 9px; }
.mfb-table.dense td { white-space: normal; padding: .3em .2em; }
@page { margin: 12mm; }
@media print { body { margin: 0 auto; } .modebar { display: none; }
  .mfb-scroll { overflow: visible; } }
"""


def python_snippet(analysis: Analysis) -> str:
    """Lines that give the report's verdict and table of tests."""
    settings, verdict = analysis.settings, analysis.verdict()
    shared = f"demean={settings.demean}, draws={verdict.draws}, seed={settings.seed}"
    others = [spec for spec in every_test.specs(analysis) if spec.scale is None]
    return "\n".join(
        [
            "import mfb_core as mfb",
            "from mfb_app.data import *",
            "",
            f"y = {analysis.series.code}.values",
            f"options = dict(wavelet={settings.wavelet!r}, {shared})",
            f"verdict = mfb.white_noise_test(y, {analysis.max_scale}, **options)",
            "tests = [",
            f"    test(y, scale, variant=variant, bandwidth={settings.bandwidth}, **options)",
            "    for variant in mfb.VARIANTS",
            "    for test in (mfb.mfb_test, mfb.gsm_test)",
            f"    for scale in range(1, {analysis.max_scale + 1})",
            "]",
            f"tests += [mfb.aq_test(y, {others[0].lags})]",
            f"tests += [mfb.ljung_box(y, lags, model_df={settings.model_df})"
            f" for lags in {[spec.lags for spec in others[1:]]}]",
            'print(verdict, *tests, sep="\\n\\n")',
        ]
    )


def build_report(
    analysis: Analysis,
    window_choices: windows.WindowChoices | None = None,
    block_choices: blocks.BlockChoices | None = None,
) -> str:
    series, settings = analysis.series, analysis.settings
    rows, scale = every_test.checked_rows(analysis), analysis.shown_scale
    used = asdict(settings) | {
        "max_scale": analysis.max_scale,
        "draws": analysis.resampling().draws,
    }
    used |= {
        "bandwidth": next(row.result.bandwidth for row in rows if row.spec.newey_west),
        "reference": analysis.resampling().reference,
        "version": f"mfb-dashboard {mfb.__version__}",
    }
    body = [
        f"<h1>{html.escape(series.title)}: {wording.headline(analysis).lower()}</h1>",
        html_box(wording.verdict_sentence(analysis), "finding"),
        *(html_box(text, "warning") for text in analysis.warnings()),
        _figure(series_chart(series)),
        f"<h2>Variance by band, at scale {scale}</h2>",
        _figure(band_chart(analysis.envelope(scale), series.spacing)),
        html_table(wording.band_display(analysis, scale)),
        f"<p>A star marks a p-value of at most {settings.percent}.</p>",
        "<h2>Correlogram</h2>",
        _figure(correlogram_chart(analysis.correlogram(), series.spacing)),
        "<h2>Every test</h2>",
        html_box(every_test.summary(rows, analysis)),
        _figure(pvalue_chart(rows, settings.level)),
        html_table(every_test.display(rows, settings.level), [bool(row.warning) for row in rows]),
        "<h2>Rolling windows</h2>",
        *_windows(analysis, window_choices or windows.WindowChoices()),
        "<h2>Blocks</h2>",
        *_blocks(analysis, block_choices or blocks.BlockChoices()),
        "<h2>The data</h2>",
        html_list([f"Source: {series.source}", *analysis.notes()]),
        "<h2>Settings</h2>",
        html_table(pd.DataFrame({"Setting": list(used), "Value": list(used.values())})),
        "<h2>The same numbers in Python</h2>",
        "<p>Run these beside any file that they name; save pasted text as that file.</p>",
        f"<pre>{html.escape(python_snippet(analysis))}</pre>",
        "<p>MFB is the test of Liu, Zhu and Zhu. Its robust variant and the overall verdict are "
        "mfb-dashboard's own.</p>",
    ]
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<link rel="icon" href="data:,">'
        f"<title>White-noise report: {html.escape(series.title)}</title>"
        f"<style>{CSS}{_PAGE_CSS}</style><script>{get_plotlyjs()}</script></head>"
        f"<body>{''.join(body)}</body></html>"
    )


def _windows(analysis: Analysis, choices: windows.WindowChoices) -> list[str]:
    try:
        found = windows.rolling(analysis, choices)
    except mfb.InputError as error:
        return [html_box(str(error), "error")]
    return [
        html_box(windows.sentence(found, analysis)),
        *(html_box(text, "warning") for text in windows.cautions(found)),
        _figure(rolling_chart(analysis.series, found)),
        f"<p>{windows.description(found)}</p>",
    ]


def _blocks(analysis: Analysis, choices: blocks.BlockChoices) -> list[str]:
    try:
        found = blocks.tested(analysis, choices)
    except mfb.InputError as error:
        return [html_box(str(error), "error")]
    return [
        html_box(blocks.sentence(found, analysis)),
        *([] if choices.variant == "robust" else [html_box(blocks.UNCALIBRATED, "warning")]),
        html_table(blocks.display(found, analysis.settings.level)),
        f"<p>{blocks.description(choices.variant, analysis)}</p>",
    ]


def _figure(figure: go.Figure) -> str:
    figure.update_layout(template="plotly_white")
    return f"<figure>{figure.to_html(CONFIG, full_html=False, include_plotlyjs=False)}</figure>"
