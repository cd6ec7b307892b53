import re
import subprocess

import numpy as np
import pandas as pd

from mfb_app import tables
from mfb_app.analysis import blocks, every_test, windows
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import load_example, prepare
from mfb_app.exports import formats
from mfb_app.recipe import Recipe
from mfb_app.screening import running
from mfb_app.screening import table as screen_table
from mfb_app.screening.candidates import table_candidates
from tests.samples import NASTY


def test_every_table_compiles_and_fits_the_page(tmp_path, program):
    settings = Settings(draws=99)
    analysis = Analysis(prepare(load_example("gdp")), settings)
    screened = running.screen(table_candidates(load_example("macro")), Recipe(settings=settings))
    names = ["Δlog GDP", "Zürich é ł € £ µ", "收盘价 Цена", NASTY, "W" * 70, "a\\b^c~d{e}|f"]
    frames = [
        tables.bands.shown(analysis, 3),
        tables.single_tests.by_scale(every_test.checked_rows(analysis), analysis),
        tables.periods.shown_blocks(blocks.tested(analysis, blocks.BlockChoices()), 0.05),
        tables.periods.exact_windows(
            windows.rolling(analysis, windows.WindowChoices()), analysis.series
        ),
        screen_table.shown(screened, settings),
        pd.DataFrame({"Δlog GDP": names, "p": 0.5, NASTY: names}),
    ]
    body = "\n\n".join(map(formats.to_latex, frames))
    assert r"$\Delta$log GDP" in body
    # The widest that the paper's table can be, and longer than a page.
    for scales in (5, 8):
        cells = {f"{test} {m + 1}": "<0.001*†" for test in ("MFB", "GSM") for m in range(scales)}
        rows = {
            "Period": np.repeat([f"{year} (T = 1,000)" for year in range(12)], 4),
            "Variant": "triangle",
            **cells,
        }
        body += formats.to_captioned_latex(pd.DataFrame(rows | {"AQ": "0.500"}), NASTY * 9)
    document = f"\\documentclass{{article}}\\begin{{document}}\n{body}\\end{{document}}"
    (tmp_path / "tables.tex").write_text(document, encoding="ascii")
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "tables"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    assert not re.search("Overfull|too large", done.stdout), done.stdout[-3000:]
