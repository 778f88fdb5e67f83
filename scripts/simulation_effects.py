"""Gather the virtual resections' effects by scenario and seed."""

from ictalflow.analyses.resection.cohort import stacked
from ictalflow.analyses.simulation.summary import by_scenario, over_seeds
from ictalflow.pipeline.job import Job, run
from ictalflow.results.tables import write_table


def work(job: Job) -> None:
    job.input("recordings")
    folders, people = job.paths("statistics"), job.setting("people", list[str])
    effects = by_scenario(stacked(folders, "effects.tsv"), people)
    write_table(job.folder / "effects.tsv", effects)
    write_table(job.folder / "summary.tsv", over_seeds(effects))
    write_table(job.folder / "draws.tsv", by_scenario(stacked(folders, "draws.tsv"), people))


run(snakemake, work)
