"""Cross-validate the focus feature under some permutations of the outcomes."""

from ictalflow.analyses.outcome.validation import Study, new_forest, shuffled_auc
from ictalflow.pipeline.job import Job, run
from ictalflow.progress import tracked
from ictalflow.results.tables import write_rows
from ictalflow.settings.outcome import Forest, Shares


def work(job: Job) -> None:
    feature, seed = job.setting("feature", str), job.setting("seed", int)
    study = Study.read(job.input("inputs"), feature, job.setting("shares", Shares), seed)
    forest = new_forest(job.setting("forest", Forest), seed, "null")
    rows = []
    for permutation in tracked(job.setting("permutations", list[int]), "permutations"):
        auc = shuffled_auc(study, permutation, job.setting("splits", int), forest)
        rows.append({"feature": feature, "permutation": permutation, "auc": auc})
    write_rows(job.folder / "null.tsv", rows, list(rows[0]))


run(snakemake, work)
