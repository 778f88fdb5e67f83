"""Preprocess one recording."""

from ictalflow.analyses.fragility.filtering import write_filtered
from ictalflow.pipeline.job import Job, run
from ictalflow.settings.base import Span
from ictalflow.settings.preprocessing import Preprocessing


def work(job: Job) -> None:
    settings = job.setting("preprocessing", Preprocessing)
    job.note(*write_filtered(job.recording, settings, job.setting("span_s", Span), job.folder))


run(snakemake, work)
