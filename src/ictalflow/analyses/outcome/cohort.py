"""Write group/outcome: gather what the forests gave, score it, and store the model."""

import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ictalflow.analyses.outcome import statistics
from ictalflow.analyses.outcome.card import Card
from ictalflow.analyses.outcome.model import save_model, score_patients, usual_threshold
from ictalflow.analyses.outcome.patients import read_patients, require_enough
from ictalflow.analyses.outcome.samples import read_samples
from ictalflow.dataset.texts import read_json
from ictalflow.results.tables import read_result, write_table
from ictalflow.settings.outcome import Forest, Resampling, Shares

_GATHERED = (
    *("predictions", "contrasts", "thresholds", "splits"),
    *("importance", "null", "site_predictions"),
)


@dataclass(frozen=True)
class Scoring:
    """The settings of the step. `measured_with` goes on the model's card."""

    forest: Forest
    shares: Shares
    resampling: Resampling
    seed: int
    measured_with: dict[str, Any]


def _stacked(folders: Iterable[Path]) -> statistics.Tables:
    """Each table that any of the folders holds, with their rows in order."""
    paths = {name: [folder / f"{name}.tsv" for folder in folders] for name in _GATHERED}
    parts = {name: [read_result(p) for p in own if p.exists()] for name, own in paths.items()}
    return {name: pd.concat(own, ignore_index=True) for name, own in parts.items() if own}


def _store_model(
    inputs: Path, thresholds: pd.DataFrame, outcomes: dict[str, bool], own: Scoring, folder: Path
) -> None:
    """Save the focus feature's model, and score by it the patients who have no outcome."""
    cohort = read_json(inputs / "cohort.json")
    chosen = thresholds[thresholds["chosen"] & (thresholds["feature"] == cohort["focus"])]
    card = Card(
        feature=cohort["focus"],
        threshold=usual_threshold(chosen["threshold"].tolist()),
        forest=own.forest,
        seed=own.seed,
        simulated=cohort["simulated"],
        measured_with=own.measured_with,
        outcomes=outcomes,
    )
    samples = read_samples(inputs / f"{card.feature}.nc")
    save_model(folder / "model", card, samples)
    if unknown := set(samples.participants) - outcomes.keys():
        score_patients(folder / "model", card, samples.of(unknown), folder)


def write_scores(inputs: Path, results: Iterable[Path], own: Scoring, folder: Path) -> list[str]:
    """Write every table, from the gathered `inputs` and the forests' `results`; return notes."""
    rows = read_patients(inputs / "patients.tsv")
    outcomes = {name: row["success"] for name, row in rows.items() if row["success"] is not None}
    require_enough(outcomes.values(), own.shares.min_patients)
    tables, focus = _stacked([inputs, *results]), read_json(inputs / "cohort.json")["focus"]
    patients = tables["patients"] = pd.DataFrame(rows.values(), dtype=object)
    # Every table that follows lists the focus first.
    predictions = tables["predictions"].sort_values(
        "feature", key=lambda names: names != focus, kind="stable"
    )
    tables |= statistics.prediction_tables(predictions, patients, focus, own.resampling, own.seed)
    if "contrasts" in tables:
        contrasts = tables.pop("contrasts")
        tables |= statistics.interpretability_tables(contrasts, patients, own.resampling, own.seed)
    if "importance" in tables:
        tables["importance"] = statistics.mean_importance(tables["importance"])
    if "null" in tables:
        tables["null_test"] = statistics.null_test(tables["null"])
    if "site_predictions" in tables:
        tables["site_scores"] = statistics.site_scores(tables["site_predictions"])
    if "thresholds" in tables:
        _store_model(inputs, tables["thresholds"], outcomes, own, folder)
    for name, table in tables.items():
        write_table(folder / f"{name}.tsv", table)
    for path in inputs.glob("table_patients*.tsv"):
        shutil.copyfile(path, folder / path.name)
    return [statistics.about_covariates(tables)]
