"""Draw the heatmaps of one patient's pairs."""

from ictalflow.analyses.resection.storage import contacts_of, read_pairs
from ictalflow.figures.sessions import draw_sessions, onset_zone
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run


def work(job: Job) -> None:
    gallery = Gallery(job.folder, job.simulated, job.setting("titles", bool))
    for pair, markers in read_pairs(job.input("markers")):
        with job.attempt(pair.before):
            soz = onset_zone(job.open(pair.before), contacts_of(markers))
            draw_sessions(gallery, pair, markers, soz)


run(snakemake, work)
