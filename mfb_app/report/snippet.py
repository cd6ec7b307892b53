"""Python that runs a report's recipe, and so gives its numbers."""

from collections.abc import Collection
from dataclasses import fields

from mfb_app.options import as_code
from mfb_app.recipe import Result

# Spelled out even at their defaults, which a later release may change.
_ALWAYS = ("gaps", "afterwards")


def python_snippet(result: Result, problems: Collection[str] = ()) -> str:
    """It leaves out the parts of the report that had ``problems``."""
    recipe, origin = result.settled, result.series.origin
    every_setting = [setting.name for setting in fields(recipe.settings)]
    arguments = [f"selection={as_code(recipe.selection, _ALWAYS)}"] if origin.table else []
    if recipe.model:
        arguments.append(f"model=mfb.{recipe.model!r}")
    if recipe.standardize:
        arguments.append("standardize=True")
    arguments.append(f"settings={as_code(recipe.settings, every_setting)}")
    lines = [
        "verdict, scales, tests = result.verdict, result.scales, result.tests",
        'print(verdict, scales, *tests, sep="\\n\\n")',
    ]
    if recipe.against and "compared" not in problems:
        arguments.append(f"against={recipe.against!r}")
        lines += ["comparison = result.comparison", "print(comparison)"]
    if recipe.inputs and "inputs" not in problems:
        arguments.append(f"inputs={recipe.inputs!r}")
        lines.append("print(result.inputs.result)")
    return "\n".join(
        [
            "import mfb_core as mfb",
            "from mfb_app.data import *",
            "from mfb_app.recipe import *",
            "",
            "recipe = Recipe(",
            *(f"    {argument}," for argument in arguments),
            ")",
            f"result = run({origin.table.code if origin.table else origin.code}, recipe)",
            *lines,
        ]
    )
