"""Gather the virtual resections' effects by scenario and seed."""

from ictalflow.analyses.resection.cohort import stacked
from ictalflow.analyses.simulation.summary import effect_tables
from ictalflow.pipeline.job import Job, run
from ictalflow.results.tables import write_table


def work(job: Job) -> None:
    job.input("recordings")
    pairs = [stacked(job.paths("statistics"), name) for name in ("effects.tsv", "draws.tsv")]
    for name, table in effect_tables(*pairs, job.setting("people", list[str])).items():
        write_table(job.folder / f"{name}.tsv", table)


run(snakemake, work)
