"""Compute one recording's markers, in one pass over its signal."""

from ictalflow.markers.recorded import write_markers
from ictalflow.pipeline.job import Job, run
from ictalflow.pipeline.markers import case_of


def work(job: Job) -> None:
    _, notes = write_markers(case_of(job, job.recording.name), job.folder)
    job.note(*notes)


run(snakemake, work)
