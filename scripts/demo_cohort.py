"""Write the simulated demo cohort."""

from ictalflow.demo.cohort import write_cohort
from ictalflow.pipeline.job import Job, run
from ictalflow.settings.demo import Demo


def work(job: Job) -> None:
    write_cohort(job.folder, job.setting("demo", Demo), job.setting("seed", int))


run(snakemake, work)
