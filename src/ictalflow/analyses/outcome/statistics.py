"""The tables of group/outcome, from held-out predictions."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ictalflow.analyses.outcome import comparisons, scores
from ictalflow.dataset.faults import Skip
from ictalflow.results.tables import read_result
from ictalflow.settings.outcome import Resampling
from ictalflow.streams import stream

Tables = dict[str, pd.DataFrame]


def stacked(folders: Iterable[Path], names: Iterable[str]) -> Tables:
    """Each table of `names` that any of the folders holds, with their rows in order."""
    paths = {name: [folder / f"{name}.tsv" for folder in folders] for name in names}
    parts = {name: [read_result(p) for p in own if p.exists()] for name, own in paths.items()}
    return {name: pd.concat(own, ignore_index=True) for name, own in parts.items() if own}


def prediction_tables(
    predictions: pd.DataFrame, patients: pd.DataFrame, focus: str, settings: Resampling, seed: int
) -> Tables:
    """Everything that follows from the probabilities alone."""
    by_split, means = scores.split_scores(predictions), scores.over_splits(predictions)
    if by_split.loc[by_split["feature"] == focus, "auc"].isna().all():
        raise Skip("No split holds out patients of both outcomes, so nothing is scored.")
    rng = stream(seed, "outcome", "patients")
    weights = scores.patient_weights(predictions, settings.bootstraps, rng)
    units = {"seizure": predictions, "patient": scores.by_patient(predictions)}
    summaries = [
        scores.summarise(table, focus, weights).assign(level=level)
        for level, table in units.items()
    ]
    pooled = {"seizure": predictions, "patient": means}
    focused = {level: table[table["feature"] == focus] for level, table in pooled.items()}
    groups = comparisons.clinical_groups(patients)
    return {
        "scores": by_split,
        "patient_scores": scores.split_scores(units["patient"]),
        "patient_probabilities": means,
        "summary": pd.concat(summaries, ignore_index=True),
        "curves": scores.mean_curves(predictions),
        "separation": comparisons.between_outcomes(pooled, "probability", settings, seed),
        "paired_tests": comparisons.against_focus(by_split, focus, settings, seed),
        "covariates": groups.merge(focused["patient"], on="participant_id"),
        "covariate_tests": comparisons.between_groups(focused, groups, settings, seed),
    }


def interpretability_tables(
    contrasts: pd.DataFrame, outcomes: Mapping[str, bool], settings: Resampling, seed: int
) -> Tables:
    """Each patient's interpretability ratio, and how far it differs by outcome."""
    ratios = comparisons.interpretability_ratios(contrasts, outcomes)
    tests = comparisons.between_outcomes({"patient": ratios}, "ratio", settings, seed)
    return {"interpretability": ratios, "interpretability_tests": tests}


def null_test(null: pd.DataFrame) -> pd.DataFrame:
    """How often shuffled outcomes score as well as the true ones, which are permutation 0."""
    true, shuffled = null[null["permutation"] == 0].iloc[0], null[null["permutation"] > 0]["auc"]
    as_good = int((shuffled >= true["auc"] - 1e-9).sum())
    row = {"feature": true["feature"], "auc": true["auc"], "n_permutations": len(shuffled)}
    row |= {"null_mean": shuffled.mean(), "null_95th": np.quantile(shuffled, 0.95)}
    return pd.DataFrame([row | {"p": (as_good + 1) / (len(shuffled) + 1)}])


def site_scores(predictions: pd.DataFrame) -> pd.DataFrame:
    """Scores of each held-out site. A site with one outcome has no AUC."""
    table = scores.split_scores(predictions.rename(columns={"site": "split"}))
    patients = predictions.drop_duplicates("participant_id").groupby("site")["success"]
    counts = patients.agg(n_patients="size", n_successes="sum").reset_index()
    return table.rename(columns={"split": "site"}).merge(counts, on="site")


def mean_importance(importance: pd.DataFrame) -> pd.DataFrame:
    """The AUC lost with each part of the input shuffled: its mean and spread over splits."""
    groups = importance.groupby(["feature", "row", "column"])["auc_lost"]
    return pd.DataFrame({"auc_lost": groups.mean(), "sd": groups.std(ddof=0)}).reset_index()
