"""Compute the fragility of one recording from its linear systems."""

import shutil

from ictalflow.analyses.fragility.perturbing import write_fragility
from ictalflow.pipeline.job import Job, run
from ictalflow.settings.fragility import Perturbation


def work(job: Job) -> None:
    models, name = job.input("models"), job.wildcards["recording"]
    perturbation = job.setting("perturbation", Perturbation)
    path = job.folder / f"{name}_fragility.nc"
    job.note(*write_fragility(models / "models.nc", perturbation, path, job.threads))
    shutil.copy(models / "traces.nc", job.folder / f"{name}_traces.nc")


run(snakemake, work)
