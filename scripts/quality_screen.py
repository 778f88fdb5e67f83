"""Screen one recording, and draw the evidence."""

from ictalflow.analyses.quality.evidence import assess
from ictalflow.figures.quality import draw_screening
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run
from ictalflow.results.quality import RECORDING_COLUMNS, VERDICT_COLUMNS
from ictalflow.results.tables import write_rows


def work(job: Job) -> None:
    name, found = job.recording.name, assess(job.recording)
    job.note(*found.notes)
    write_rows(job.folder / f"{name}_verdicts.tsv", found.contacts, VERDICT_COLUMNS)
    write_rows(job.folder / f"{name}_summary.tsv", [found.summary], RECORDING_COLUMNS)
    gallery = Gallery(job.folder, job.simulated, job.setting("titles", bool))
    draw_screening(gallery, name, found.evidence)


run(snakemake, work)
