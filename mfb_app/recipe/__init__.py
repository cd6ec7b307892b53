"""One value for every choice, and one function that runs it.

The sidebar, a link, the flags and `explain` each make a `Recipe`. The pages, the text, the JSON and
the report each render its `Result`.
"""

from mfb_app.analysis.settings import Settings
from mfb_app.recipe.choices import Recipe
from mfb_app.recipe.result import Message, Result, run

__all__ = ["Message", "Recipe", "Result", "Settings", "run"]
