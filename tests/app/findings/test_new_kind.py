"""A new kind of part takes one file in the core and one in the app."""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[3]
TERM = """
from dataclasses import dataclass

import numpy as np

from mfb_core.decomposition.term import Offer, Term, one_row


@dataclass(frozen=True, eq=False)
class Settling(Term):
    length: float

    def made_columns(self):
        return one_row(np.exp(-self.sample.time / self.length))

    @property
    def price(self):
        return 3 * self.sample.log_length

    @property
    def shape(self):
        return {"length": 0.01}

    def is_possible(self):
        return self.length > 1

    @classmethod
    def offers(cls, scan):
        for share in (0.02, 0.1):
            term = cls(scan.sample, share * scan.sample.nobs)
            yield Offer((term,), scan.saving(scan.gain(term.columns[0])))

    def parts(self, group):
        yield group.part("settling", lambda y: y[0] - y[-1], stop=round(3 * self.length))
"""
FINDING = """
from mfb_app.findings.level import LevelFinding


class SettlingFinding(LevelFinding):
    kind = "settling"
    name = "a settling level"

    @property
    def detail(self):
        return f"It starts {self.amount(self.part.size, 1)} too high."
"""
USE = """
import numpy as np
from mfb_app.notebook import explain
y = 20 * np.exp(-np.arange(500) / 40) + np.random.default_rng(0).standard_normal(500)
found = explain(y, draws=99)
found.write_report("report.html")
print(found.findings[0], found.verdict.patterns)
"""


def test_two_files_are_enough_for_the_search_the_sentences_and_the_report(tmp_path):
    for package in ("mfb_core", "mfb_app"):
        shutil.copytree(ROOT / package, tmp_path / package)
    (tmp_path / "mfb_core/decomposition/terms/settling.py").write_text(TERM)
    (tmp_path / "mfb_app/findings/kinds/settling.py").write_text(FINDING)
    said = subprocess.check_output([sys.executable, "-c", USE], cwd=tmp_path, text=True)
    assert said.startswith("A settling level explains 9")
    assert "It starts 20 too high." in said
    assert "A settling level" in (tmp_path / "report.html").read_text(encoding="utf-8")
