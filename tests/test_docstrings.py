"""Every public function is documented, with an example that runs as it stands."""

import doctest
import inspect

import pytest

import mfb_core
from mfb_app import data, notebook, recipe

PUBLIC = {name: getattr(m, name) for m in (mfb_core, data, notebook, recipe) for name in m.__all__}
FUNCTIONS = [name for name, thing in PUBLIC.items() if inspect.isfunction(inspect.unwrap(thing))]


@pytest.mark.parametrize("name", [*FUNCTIONS, "Season"])
def test_the_docstring_names_each_parameter_and_its_example_runs(name, request):
    if name == "fetch_ticker":
        request.getfixturevalue("yahoo")
    text = inspect.getdoc(PUBLIC[name])
    described = text.partition("Parameters\n----------\n")[2].partition("\n---")[0]
    headings = [line.partition(" :")[0] for line in described.splitlines() if line[:1] != " "]
    named = {word.strip("*") for heading in headings for word in heading.split(", ")}
    assert set(inspect.signature(PUBLIC[name]).parameters) <= named
    outcome = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    )
    assert (outcome.failed, outcome.attempted > 1) == (0, True)
