"""Cross-validate one feature on one split."""

from ictalflow.analyses.outcome.validation import Study, importance_rows, new_forest, threshold_rows
from ictalflow.pipeline.job import Job, run
from ictalflow.results.tables import write_rows
from ictalflow.settings.outcome import Forest, Importance, Shares


def work(job: Job) -> None:
    feature, split = job.setting("feature", str), job.setting("split", int)
    seed, importance = job.setting("seed", int), job.setting("importance", Importance | None)
    study = Study.read(job.input("inputs"), feature, job.setting("shares", Shares), seed)
    roles = study.roles(split)
    result = study.hold_out(roles, new_forest(job.setting("forest", Forest), seed, split))
    tables = {
        "predictions": study.predictions(roles, result),
        "thresholds": threshold_rows(study, result),
        "splits": [
            {"participant_id": name, "role": role}
            for name, role in zip(study.patients, roles, strict=True)
        ],
    }
    if importance and importance.repeats:
        tables["importance"] = importance_rows(study, split, result, importance)
    for name, rows in tables.items():
        named = [{"feature": feature, "split": split} | row for row in rows]
        write_rows(job.folder / f"{name}.tsv", named, list(named[0]))


run(snakemake, work)
