"""Write the demo's simulated recordings around surgery."""

from ictalflow.demo.pairs import write_pairs
from ictalflow.pipeline.job import Job, run
from ictalflow.settings.demo import Demo


def work(job: Job) -> None:
    write_pairs(job.folder, job.setting("demo", Demo), job.setting("seed", int))


run(snakemake, work)
