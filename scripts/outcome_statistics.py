"""Score and compare the held-out predictions, and save the model."""

from pathlib import Path

import pandas as pd

from ictalflow.analyses.outcome import statistics
from ictalflow.analyses.outcome.card import Card
from ictalflow.analyses.outcome.model import save_model, score_patients, usual_threshold
from ictalflow.analyses.outcome.patients import read_patients, require_enough
from ictalflow.analyses.outcome.samples import read_samples
from ictalflow.dataset.tables import read_json
from ictalflow.pipeline.job import Job, run
from ictalflow.pipeline.steps import read_step
from ictalflow.results.tables import write_table
from ictalflow.settings.outcome import Forest, Resampling, Shares

GATHERED = [
    "predictions",
    "contrasts",
    "thresholds",
    "splits",
    "importance",
    "null",
    "site_predictions",
]


def store_model(
    job: Job, inputs: Path, thresholds: pd.DataFrame, outcomes: dict[str, bool]
) -> None:
    """Save the focus feature's model, and score by it the patients who have no outcome."""
    cohort = read_json(inputs / "cohort.json")
    chosen = thresholds[thresholds["chosen"] & (thresholds["feature"] == cohort["focus"])]
    card = Card(
        feature=cohort["focus"],
        threshold=usual_threshold(chosen["threshold"].tolist()),
        forest=job.setting("forest", Forest),
        seed=job.setting("seed", int),
        simulated=cohort["simulated"],
        measured_with=job.setting("measured_with", dict),
        outcomes=outcomes,
    )
    samples = read_samples(inputs / f"{card.feature}.nc")
    save_model(job.folder / "model", card, samples)
    if unknown := set(samples.participants) - outcomes.keys():
        score_patients(job.folder / "model", card, samples.of(unknown), job.folder)


def work(job: Job) -> None:
    inputs, seed = job.input("inputs"), job.setting("seed", int)
    patients, settings = (
        read_patients(inputs / "patients.tsv"),
        job.setting("resampling", Resampling),
    )
    outcomes = {
        name: row["success"] for name, row in patients.items() if row["success"] is not None
    }
    require_enough(outcomes.values(), job.setting("shares", Shares).min_patients)
    folders = [inputs, *job.paths("forests"), *job.paths("null"), *job.paths("sites")]
    job.note(*(note for folder in job.paths("sites") for note in read_step(folder).notes))

    tables = statistics.stacked(folders, GATHERED)
    focus = read_json(inputs / "cohort.json")["focus"]
    tables["patients"] = pd.DataFrame(patients.values(), dtype=object)
    # Every table that follows lists the focus first.
    predictions = tables["predictions"].sort_values(
        "feature", key=lambda names: names != focus, kind="stable"
    )
    tables |= statistics.prediction_tables(predictions, tables["patients"], focus, settings, seed)
    if "contrasts" in tables:
        tables |= statistics.interpretability_tables(
            tables.pop("contrasts"), outcomes, settings, seed
        )
    if "importance" in tables:
        tables["importance"] = statistics.mean_importance(tables["importance"])
    if "null" in tables:
        tables["null_test"] = statistics.null_test(tables["null"])
    if "site_predictions" in tables:
        tables["site_scores"] = statistics.site_scores(tables["site_predictions"])
    if "thresholds" in tables:
        store_model(job, inputs, tables["thresholds"], outcomes)
    for name, table in tables.items():
        write_table(job.folder / f"{name}.tsv", table)


run(snakemake, work)
