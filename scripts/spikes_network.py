"""Find one recording's spikes, and average their phase slope index."""

from ictalflow.analyses.spikes.network import write_network
from ictalflow.pipeline.job import Job, run
from ictalflow.settings.spikes import Spikes


def work(job: Job) -> None:
    settings, backend = job.setting("spikes", Spikes), job.setting("backend", str)
    job.note(*write_network(job.recording, settings, backend, job.folder))


run(snakemake, work)
