"""Take in features or predictions that were computed elsewhere."""

from pathlib import Path

from ictalflow.analyses.outcome.imported import import_features, import_predictions
from ictalflow.analyses.outcome.patients import describe, write_cohort
from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.cohort import Cohort
from ictalflow.pipeline.job import Job, run
from ictalflow.settings.outcome import Outcome


def work(job: Job) -> None:
    source, columns = job.setting("source", Outcome), job.setting("covariates", dict)
    cohort = Cohort(job.setting("dataset", Path), job.setting("conventions", Conventions))
    take = import_features if source.features else import_predictions
    imported = take(source, job.setting("exclude", set[str]), job.folder)
    job.note(*imported.notes)
    rows = []
    for name in imported.patients:
        row, notes = describe(
            cohort.patient(name), job.setting("ilae_success", int | None), columns
        )
        if imported.outcomes:
            if row["success"] not in (None, imported.outcomes[name]):
                notes.append("The predictions' outcome overrides that of the patients' table.")
            row["success"] = imported.outcomes[name]
        job.note(*(f"{name}: {note}" for note in notes))
        rows.append(row)
    if unknown := [row["participant_id"] for row in rows if row["success"] is None]:
        job.note(f"With no outcome, these train no forest: {', '.join(unknown)}.")
    job.note(*write_cohort(job.folder, rows, columns, imported.focus, cohort.simulated))


run(snakemake, work)
