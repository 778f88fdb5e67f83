"""Write the simulated scalp cohort."""

from ictalflow.demo.scalp import write_scalp_cohort
from ictalflow.pipeline.job import Job, run


def work(job: Job) -> None:
    write_scalp_cohort(job.folder, job.setting("seed", int))


run(snakemake, work)
