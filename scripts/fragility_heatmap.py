"""Draw the fragility figures of one recording."""

from ictalflow.figures.fragility import MOST_COLUMNS, draw_heatmap, draw_zone_course
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run
from ictalflow.results.heatmaps import read_heatmap, read_traces, zone_course


def work(job: Job) -> None:
    folder, name = job.input("fragility"), job.recording.name
    heatmap = read_heatmap(folder / f"{name}_fragility.nc", MOST_COLUMNS)
    soz = job.recording.contacts.in_soz(heatmap.contacts)
    job.note(*job.recording.contacts.notes)
    gallery = Gallery(job.folder, job.simulated, job.setting("titles", bool))
    draw_heatmap(gallery, name, heatmap, read_traces(folder / f"{name}_traces.nc"), soz)
    if course := zone_course(heatmap, soz):
        draw_zone_course(gallery, name, heatmap, course)


run(snakemake, work)
