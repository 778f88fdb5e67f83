"""Draw the figures of the jackknife, and compare its numbers with the publication's."""

from ictalflow.analyses.sampling.cohort import MainCondition
from ictalflow.analyses.sampling.published import published_table
from ictalflow.figures.sampling import draw_confidence, draw_reliability, draw_zones
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run
from ictalflow.results.tables import write_table


def work(job: Job) -> None:
    main, gallery = MainCondition(job.input("statistics")), Gallery(job.folder, job.simulated)
    draw_reliability(gallery, main)
    if not draw_zones(gallery, main):
        job.note("There is no Figure 3: no patient has an onset zone or a resection to remove.")
    draw_confidence(gallery, main)
    write_table(job.folder / "published.tsv", published_table(main))


run(snakemake, work)
