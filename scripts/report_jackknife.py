"""Measure one recording's markers again without some of its contacts."""

from ictalflow.analyses.confidence.refitting import write_refits
from ictalflow.markers.registry import Registry
from ictalflow.pipeline.job import Job, run
from ictalflow.pipeline.markers import case_of
from ictalflow.settings.report import Jackknife


def work(job: Job) -> None:
    settings = job.setting("jackknife", Jackknife)
    case = case_of(job, job.recording.name, refit_windows=settings.fragility_windows)
    markers = [marker for marker in Registry(case.settings.markers).values() if marker.refits]
    write_refits(markers, case, settings, job.setting("seed", int), job.folder)


run(snakemake, work)
