"""Every public function and class is documented, and each example runs as it stands."""

import dataclasses
import doctest
import inspect

import pytest
from numpydoc.docscrape import NumpyDocString
from numpydoc.validate import validate

import mfb_core
from mfb_app import data, notebook, recipe

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (mfb_core, data, notebook, recipe)
    for name in module.__all__
}
FUNCTIONS = [name for name, thing in PUBLIC.items() if inspect.isfunction(inspect.unwrap(thing))]
CLASSES = [
    name
    for name, thing in PUBLIC.items()
    if inspect.isclass(thing) and not issubclass(thing, Exception)
]
# Where the house style differs: the summary follows the quotes, and See Also and a second paragraph
# are optional. An argument that is "as in" another function is listed once, without its type.
WAIVED = {"GL01", "ES01", "SA01", "PR03", "PR04"}
# A class lists attributes in place of parameters, and the function that makes it has the example.
WAIVED_FOR_A_CLASS = WAIVED | {"PR01", "EX01", "SS05", "SS06"}


@pytest.mark.parametrize("name", FUNCTIONS + CLASSES)
def test_numpydoc_accepts_the_docstring(name):
    waived = WAIVED_FOR_A_CLASS if name in CLASSES else WAIVED
    assert [error for error in validate(name)["errors"] if error[0] not in waived] == []


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_lists_its_attributes(name):
    described = NumpyDocString(inspect.getdoc(PUBLIC[name]))
    assert described["Attributes"]
    entries = [*described["Attributes"], *described["Parameters"]]
    listed = {word for entry in entries for word in entry.name.split(", ")}
    if dataclasses.is_dataclass(PUBLIC[name]):
        fields = {field.name for field in dataclasses.fields(PUBLIC[name])}
        assert {field for field in fields if not field.startswith("_")} <= listed


@pytest.mark.parametrize("name", [*FUNCTIONS, "mfb_core.Season"])
def test_the_example_runs(name, request):
    if name.endswith("fetch_ticker"):
        request.getfixturevalue("yahoo")
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), {}, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert (outcome.failed, outcome.attempted > 1) == (0, True)
