"""The values of Li 2021, chapter 3, beside those of this run."""

import math
from collections.abc import Mapping

import pandas as pd

from ictalflow.analyses.outcome.patients import MODEL

# The thesis averages a patient's seizures for the AUC, and not for the next two.
_SCORES = (
    ("fragility", "auc", "patient", 0.88, 0.064),
    ("fragility", "average_precision", "seizure", 0.83, 0.076),
    ("fragility", "brier", "seizure", 0.162, 0.036),
    ("fragility", "balanced_accuracy", "patient", 0.76, 0.06),
    ("fragility", "ppv", "patient", 0.903, 0.103),
    ("fragility", "npv", "patient", 0.872, 0.136),
    ("beta", "auc", "patient", 0.82, 0.04),
    (MODEL, "auc", "patient", math.nan, math.nan),
)
_GROUPS = (
    ("engel", 2, 1.067),
    ("engel", 3, 1.387),
    ("engel", 4, 1.8),
    ("complexity", 2, 0.02),
    ("complexity", 3, 0.779),
    ("complexity", 4, 1.138),
)
_COUNTED = (
    " Both call a success at 0.5, but the author's notebook counts false positives otherwise."
)
_NOTES = {"ppv": _COUNTED, "npv": _COUNTED}
_POOLED = "Over held-out seizures of all splits, as in the thesis."


def _cell(table: pd.DataFrame | None, column: str, **cells: object) -> float:
    if table is None:
        return math.nan
    wanted = pd.Series({name: str(value) for name, value in cells.items()})
    chosen = table.loc[(table[list(cells)].astype(str) == wanted).all(axis=1), column]
    return float(chosen.iloc[0]) if len(chosen) else math.nan


def beside_published(tables: Mapping[str, pd.DataFrame], focus: str) -> pd.DataFrame:
    """Rows of published.tsv. What this cohort cannot give is left as NaN."""
    rows = []
    for feature, metric, level, mean, sd in _SCORES:
        note = f"By {level}.{_NOTES.get(metric, '')}"
        note += " It uses no EEG feature; the thesis has no such model." * (feature == MODEL)
        for column, value in (("mean", mean), ("sd", sd)):
            where = {"feature": feature, "metric": metric, "level": level}
            ours = _cell(tables.get("summary"), column, **where)
            rows.append((f"{metric} of {feature}, {column} over splits", value, ours, note))
    ours = _cell(tables.get("separation"), "cohens_d", feature="fragility", level="seizure")
    rows.append(("d of fragility's probabilities, success against failure", 1.507, ours, _POOLED))

    paired, groups = (
        tables.get(name) if focus == "fragility" else None
        for name in ("patient_paired_tests", "covariate_tests")
    )
    for column, value in (("cohens_d", 0.975), ("p_wilcoxon", 0.027)):
        ours = _cell(paired, column, feature="beta", metric="auc")
        rows.append(
            (
                f"{column} of AUC, fragility against beta",
                value,
                ours,
                "By patient, paired by split.",
            )
        )
    for name, group, value in _GROUPS:
        ours = _cell(groups, "cohens_d", covariate=name, first=1, second=group, level="seizure")
        rows.append((f"d of probabilities, {name} 1 against {group}", value, ours, _POOLED))
    for outcome, value in (("success", 3.326e-70), ("failure", 0.355)):
        ours = _cell(tables.get("zone_tests"), "p_pooled", outcome=outcome)
        note = "It depends on how many values are pooled; see p_patients in zone_tests.tsv."
        rows.append((f"p of onset zone above the rest, {outcome}", value, ours, note))
    return pd.DataFrame(rows, columns=["quantity", "published", "ours", "note"])
