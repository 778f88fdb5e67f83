"""Draw Figures 2 to 4 of Wang 2020 for each network."""

from ictalflow.figures.interictal.gallery import draw_all
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run


def work(job: Job) -> None:
    gallery = Gallery(job.folder, job.simulated)
    draw_all(gallery, job.input("cohort"), job.setting("shown_coverage", int))


run(snakemake, work)
