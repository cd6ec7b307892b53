"""The classroom's simulated false alarms, beside the paper's."""

import pandas as pd

import mfb_core as mfb


def exact_sizes(study: mfb.StudyResult, paper: dict[str, float]) -> pd.DataFrame:
    labels = [spec.label for spec in study.tests]
    return pd.DataFrame(
        {
            "test": labels,
            "false_alarm_rate": study.size,
            "monte_carlo_error": study.size_error,
            "paper": [paper.get(label) for label in labels],
        }
    )


def shown_sizes(study: mfb.StudyResult, paper: dict[str, float]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Test": label,
            "False alarms": f"{size:.1%}",
            "Monte Carlo error": f"± {error:.1%}",
            "In the paper": f"{paper[label]:.1%}" if label in paper else "",
        }
        for label, size, error, _ in exact_sizes(study, paper).itertuples(index=False)
    )
