"""Draw what cleaning removed from each scalp recording."""

import xarray as xr

from ictalflow.figures.scalp_cleaning import draw_check
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run


def work(job: Job) -> None:
    gallery = Gallery(job.folder, job.simulated, job.setting("titles", bool))
    for name, folder in job.finished("cleaned").items():
        with xr.open_dataset(folder / f"{name}_cleaned.nc") as cleaned:
            draw_check(gallery, name, cleaned)


run(snakemake, work)
