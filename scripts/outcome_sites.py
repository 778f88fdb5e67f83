"""Score each site's patients by a forest trained on the other sites."""

from ictalflow.analyses.outcome.validation import Study, new_forest, site_predictions
from ictalflow.pipeline.job import Job, run
from ictalflow.results.tables import write_rows
from ictalflow.settings.outcome import Forest, Shares


def work(job: Job) -> None:
    feature, seed = job.setting("feature", str), job.setting("seed", int)
    study = Study.read(job.input("inputs"), feature, job.setting("shares", Shares), seed)
    forest = new_forest(job.setting("forest", Forest), seed, "sites", job.threads)
    rows, notes = site_predictions(study, forest)
    job.note(*notes)
    if named := [{"feature": feature} | row for row in rows]:
        write_rows(job.folder / "site_predictions.tsv", named, list(named[0]))


run(snakemake, work)
