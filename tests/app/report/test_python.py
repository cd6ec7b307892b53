"""A report's Python, under settings that are not the defaults."""

from dataclasses import fields

import pytest
from numpy.testing import assert_allclose

from mfb_app.analysis import every_test
from mfb_app.analysis.settings import Settings
from mfb_app.data import Selection, load_example
from mfb_app.recipe import Recipe, run
from mfb_app.report.snippet import python_snippet
from mfb_core import ModelSpec
from tests.app.analysis.test_remembering import OTHER, plain

EVERY_TERM = ModelSpec(
    ar=1, ma=1, ar_lags=(6,), seasonal_ar=1, seasonal_means=True, trend=2, cycles=(10.5,),
    shifts="1980-01-01", regressors=("Unemployment rate",),
)  # fmt: skip


@pytest.mark.parametrize(
    ("model", "steady"),
    [(None, False), (None, True), (EVERY_TERM, False),
     (ModelSpec(period=3, seasonal_difference=True, seasonal_ma=1, calendar_means="year"), True)],
)  # fmt: skip
def test_it_gives_the_whole_verdict_and_every_test(model, steady):
    settings = Settings(**{field.name: OTHER[field.name] for field in fields(Settings)})
    selection = Selection(afterwards="absolute", start="1965-01-01")
    recipe = Recipe(selection=selection, model=model, standardize=steady, settings=settings)
    result, names = run(load_example("macro"), recipe), {}
    analysis = result.analysis
    exec(python_snippet(result), names)
    assert names["recipe"] == result.settled
    for name in ("pvalue", "level", "max_lag", "draws", "rejected", "score"):
        assert getattr(names["verdict"], name) == getattr(analysis.verdict(), name)
    assert str(plain(names["verdict"].patterns)) == str(plain(analysis.verdict().patterns))
    assert names["scales"].pvalue == analysis.scales_verdict().pvalue
    rows = every_test.unchecked_rows(analysis)
    assert_allclose([test.pvalue for test in names["tests"]], [row.result.pvalue for row in rows])
