"""The dashboard's sentences, charts and tables, from Python."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from mfb_app import findings, tables, wording
from mfb_app.analysis import every_test, timing, windows
from mfb_app.analysis.model_terms import parse_model
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart, comparison_chart
from mfb_app.charts.inputs import inputs_chart
from mfb_app.charts.series import series_chart
from mfb_app.charts.style import Chart
from mfb_app.charts.windows import rolling_chart
from mfb_app.data import DataError, Series, Table, as_table
from mfb_app.data.preparing.selection import SELECTION
from mfb_app.data.sources.files.reader import file_content
from mfb_app.exports import files, formats
from mfb_app.findings import model_suggestion, rows
from mfb_app.recipe import Recipe, Result, run
from mfb_app.recipe.opening import from_file, from_table
from mfb_app.recipe.result import table_of
from mfb_app.recipe.saving import saved
from mfb_app.report import build_report
from mfb_app.wording import pictures
from mfb_core import (
    Comparison,
    DatedCycle,
    Decomposition,
    Diagnosis,
    Fit,
    InputTest,
    ModelSpec,
    Regimes,
)
from mfb_core.util import Floats

__all__ = ["Explanation", "explain"]


@dataclass(frozen=True, repr=False)
class Explanation:
    """What the pages say about one series. `explain` makes one.

    Attributes
    ----------
    result : Result
        The run behind it, with its ``recipe``.
    """

    result: Result

    @property
    def _analysis(self) -> Analysis:
        return self.result.analysis

    @property
    def verdict(self) -> Diagnosis:
        """The verdict's numbers."""
        return self._analysis.verdict()

    @property
    def fit(self) -> Fit | None:
        """The model whose residuals these are, if any."""
        return self._analysis.fit

    @property
    def model(self) -> str | None:
        """That model in the usual notation, as one of the tested values."""
        model = self._analysis.model
        series = self._analysis.original.series
        return wording.model.notation(model, series, of_the_level=False) if model else None

    @property
    def sentence(self) -> str:
        """The verdict in words."""
        return wording.verdict.sentence(self._analysis)

    @property
    def findings(self) -> list[str]:
        """A sentence for each pattern."""
        return [finding.sentence for finding in findings.of(self._analysis)]

    @property
    def decomposition(self) -> Decomposition:
        """What the findings tell. For changes taken unasked of no price, it is the levels'."""
        return self._analysis.told.decomposition()

    @property
    def parts(self) -> pd.DataFrame:
        """The table of the Overview: what, size, when and share."""
        return tables.parts.shown(self._analysis)

    def parts_chart(self) -> go.Figure:
        """The parts one above another, down to the remainder."""
        chart = wording.parts.stacked(self._analysis)
        return chart.figure(wording.parts.STACKED, self._analysis.told.series)

    @property
    def warnings(self) -> list[str]:
        """Reasons why the result may be wrong."""
        return self.result.texts("warning")

    @property
    def notes(self) -> list[str]:
        """What was done to the data."""
        return self.result.texts("notice", "note")

    @property
    def levels(self) -> "Explanation | None":
        """The values as they are, where their changes were taken unasked."""
        if (levels := self._analysis.of_levels) is None:
            return None
        recipe = Recipe(settings=self.result.recipe.settings)
        return Explanation(run(levels.series, recipe, memo=self.result.memo))

    @property
    def when(self) -> str:
        """The sentence that leads Sub-periods."""
        analysis = self._analysis
        has_answer = wording.timing.events(analysis) or findings.of(analysis)
        rolled = None if has_answer else windows.rolling(analysis, self.result.recipe.windows)
        return wording.timing.sentence(analysis, rolled)

    @property
    def cycles(self) -> list[DatedCycle]:
        """The cycles among the findings that have dates and a p-value."""
        return self._analysis.cycles()

    @property
    def regimes(self) -> Regimes:
        """Whether the dependence changes, and where."""
        return timing.timing(self._analysis).changes

    @property
    def comparison(self) -> Comparison | None:
        """The numbers of the comparison that ``against`` asked for."""
        return self.result.comparison

    def against(self, column_or_date: object) -> "Explanation":
        """With a comparison: against another column, or before and after a date."""
        return _explained(self.result.changing(against=str(column_or_date)))

    def comparison_chart(self) -> go.Figure:
        """The bands of both sides of the comparison."""
        if not (compared := self.result.compared):
            raise DataError("Nothing was compared. Pass against= a column or a date.")
        return comparison_chart(compared).figure(
            "Variance by cycle length, compared", compared.series
        )

    @property
    def inputs(self) -> InputTest | None:
        """The numbers of the test against the columns that ``inputs`` named."""
        return self.result.inputs.result if self.result.inputs else None

    def inputs_chart(self) -> go.Figure:
        """The correlation with each of those columns, by lag."""
        if not (inputs := self.result.inputs):
            raise DataError("There are no inputs. Pass inputs= some other columns.")
        return self._titled(inputs_chart(inputs), wording.inputs.TITLE)

    def series_chart(self) -> go.Figure:
        """The tested values through time."""
        return self._titled(series_chart(self._analysis.series), "The tested series")

    def finding_charts(self) -> list[go.Figure]:
        """The chart of each finding."""
        return [
            finding.chart().figure(finding.title, finding.series)
            for finding in findings.of(self._analysis)
        ]

    def band_chart(self, scale: int | None = None) -> go.Figure:
        """The variance by band, at the most telling scale unless one is given."""
        bands = self._analysis.envelope(self.result.scale if scale is None else scale)
        return self._titled(
            band_chart(bands, self._analysis.series), wording.bands.title(self._analysis.series)
        )

    @property
    def stretch(self) -> Diagnosis | None:
        """The verdict on the ``stretch`` alone, if one was given."""
        return self.result.stretch.part.verdict() if self.result.stretch else None

    @property
    def component(self) -> Floats | None:
        """The part of the series in the ``band``, if one was given."""
        return self.result.component.values if self.result.component else None

    def overview_chart(self) -> go.Figure:
        """The series with its findings marked, and any ``stretch`` or ``band``."""
        result = self.result
        number = result.recipe.view.part
        part = rows.chosen(self._analysis, number) if number else None
        chart = wording.pointing.marked(self._analysis, result.stretch, result.component, 320, part)
        drawn = self._analysis if result.component else self._analysis.told
        return chart.figure("The series", drawn.series)

    def spectrum_chart(self) -> go.Figure:
        """The spectrum on a logarithmic axis, with the cycles labelled."""
        return self._titled(pictures.spectrum(self._analysis), pictures.SPECTRUM)

    def band_map_chart(self, scale: int | None = None) -> go.Figure:
        """The bands through time, with what was found outlined."""
        return self._titled(pictures.through_time(self._analysis, scale), pictures.THROUGH_TIME)

    def correlogram_chart(self, partial: bool = False) -> go.Figure:
        """The autocorrelations, or the partial ones, as far as any finding reaches."""
        title = "Partial correlogram" if partial else "Correlogram"
        return self._titled(pictures.correlograms(self._analysis)[title], title)

    def averaging_chart(self) -> go.Figure:
        """The Allan deviation against the averaging time."""
        chart = wording.noise.chart(self._analysis)
        return chart.figure(wording.noise.AVERAGING, self._analysis.told.series)

    def rolling_chart(self, window: int | None = None, step: int | None = None) -> go.Figure:
        """The chart of Sub-periods."""
        analysis = self._analysis
        rolled = windows.rolling(analysis, windows.WindowChoices(window, step))
        located = wording.timing.located(analysis)
        return self._titled(rolling_chart(analysis.series, rolled, located), "Rolling p-values")

    def to_frame(self) -> pd.DataFrame:
        """Every single test, with its false-alarm rate on this series."""
        tests = every_test.checked_rows(self._analysis)
        return tables.single_tests.exact(tests, self._analysis.settings.level)

    def residuals(self, **terms: Any) -> "Explanation":
        """What a model leaves. ``terms`` are named as in a link. By default, the findings."""
        analysis, original = self._analysis, self._analysis.original
        so_far = analysis.model or ModelSpec()
        model = (
            parse_model(terms) if terms else model_suggestion.extended(so_far, original, analysis)
        )
        return self._with_model(model, find_model=False)

    def find_model(self) -> "Explanation":
        """What the model that the search chooses leaves. It keeps any regressors."""
        regressors = self.result.model.regressors if self.result.model else ()
        return self._with_model(ModelSpec(regressors=regressors), find_model=True)

    def _with_model(self, model: ModelSpec, find_model: bool) -> "Explanation":
        return _explained(
            self.result.changing(
                model=model, find_model=find_model, standardize=False, against=None
            )
        )

    def steadied(self) -> "Explanation":
        """The second question, with volatility evened out."""
        return _explained(self.result.changing(standardize=True, against=None))

    def write_report(self, path: str | Path) -> None:
        """The HTML report."""
        files.write(build_report(self.result).encode(), path, "report")

    def save(self, path: str | Path) -> None:
        """An .mfb file, with all the data that were loaded and every choice."""
        files.write(saved(self.result), path, "saved analysis")

    def _titled(self, chart: Chart, title: str) -> go.Figure:
        return chart.figure(title, self._analysis.series)

    def _paragraphs(self) -> list[str]:
        checks = (f"Check: {text}" for text in self.warnings)
        steps = self.result.texts("step", "notice")
        compared = self.result.compared
        both = compared and wording.comparison.paragraphs(compared, self._analysis)
        pointed = wording.pointing.paragraphs(
            self.result.stretch, self.result.component, self._analysis.series
        )
        inputs = [wording.inputs.sentence(self.result.inputs)] if self.result.inputs else []
        return [self.sentence, *steps, *checks, *self.findings, *(both or ()), *inputs, *pointed]

    def __repr__(self) -> str:
        return "\n".join(self._paragraphs())

    def _repr_html_(self) -> str:
        return "".join(map(formats.html_text, self._paragraphs()))


def _explained(result: Result) -> Explanation:
    """With its steps taken now, so that a choice that cannot apply is refused where it is made."""
    _ = result.analysis, result.compared, result.inputs, result.stretch, result.component
    return Explanation(result)


def explain(
    data: Any,
    column: str | None = None,
    *,
    transform: str | None = None,
    gaps: str | None = None,
    per: str | None = None,
    how: str | None = None,
    minus: str | None = None,
    find_model: bool = False,
    against: object = None,
    recipe: str | Path | None = None,
    **choices: Any,
) -> Explanation:
    """Say what the dashboard would say about a series, and draw its charts.

    Parameters
    ----------
    data : pandas object, array_like, path, Table or Series
        A path is read as the dashboard reads an upload, and may be a saved analysis. A `Series` is
        taken as it is, unless other arguments say to prepare it otherwise.
    column : str, optional
        Which series to take. By default the likeliest.
    transform, gaps, per, how, minus : str, optional
        As in `mfb_app.data.prepare`.
    find_model : bool
        Search for a model, and explain what it leaves.
    against : str or date, optional
        Another column to compare with, or a date for before and after.
    recipe : path, optional
        A saved analysis, whose choices are applied to ``data``. A warning names any that no longer
        fits. Other arguments take the place of saved choices.
    **choices
        Any other choice, by its name in a link: settings such as ``level``, ``wavelet`` and
        ``seed``; ``start``, ``end`` and ``name``; a model's terms; or ``steady``.

    Returns
    -------
    Explanation
        With the sentences, the charts and the numbers behind them.

    Examples
    --------
    >>> from mfb_app.data import load_example
    >>> from mfb_app.notebook import explain
    >>> nile = explain(load_example("nile"))
    >>> nile.findings[0][:20], nile.residuals().verdict.rejected
    ('A shift down in 1899', False)
    """
    choices |= {"column": column, "transform": transform, "gaps": gaps, "per": per, "how": how}
    choices |= {"minus": minus, "find_model": find_model or None, "against": against}
    asked = Recipe.of(choices)
    given = {name: value for name, value in choices.items() if value is not None}
    if isinstance(data, str | Path):
        return _explained(from_file(file_content(data), data, given, recipe).result())
    if not isinstance(data, Table | Series):
        data = as_table(data)
    if recipe is not None:
        table = table_of(data) if isinstance(data, Series) else data
        return _explained(from_table(table, given, recipe).result())
    if isinstance(data, Series):
        selected = {name: given[name] for name in SELECTION if name in given}
        asked = replace(asked, selection=replace(data.origin.asked, **selected))
        if asked.selection != data.origin.asked:
            data = table_of(data)
    return _explained(run(data, asked))
