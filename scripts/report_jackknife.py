"""Refit one recording's fragility without some of its contacts."""

from ictalflow.analyses.confidence.refitting import write_refits
from ictalflow.pipeline.job import Job, run
from ictalflow.results.heatmaps import read_heatmap
from ictalflow.settings.base import Span
from ictalflow.settings.report import Jackknife


def work(job: Job) -> None:
    heatmap = read_heatmap(job.input("fragility") / f"{job.recording.name}_fragility.nc")
    settings, seed = job.setting("jackknife", Jackknife), job.setting("seed", int)
    span_s = job.setting("span_s", Span)
    said = write_refits(job.recording, heatmap, span_s, settings, seed, job.folder, job.threads)
    # The notes of the fragility step are already in that analysis's status.
    job.step.notes = [said]


run(snakemake, work)
