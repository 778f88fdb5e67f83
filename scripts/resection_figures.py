"""Draw the cohort's effects of surgery."""

from ictalflow.analyses.resection.cohort import published
from ictalflow.figures.resection import draw_cohort
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run
from ictalflow.results.tables import read_result, write_table


def work(job: Job) -> None:
    folder = job.input("tables")
    effects, draws = read_result(folder / "effects.tsv"), read_result(folder / "draws.tsv")
    draw_cohort(Gallery(job.folder, job.simulated, job.setting("titles", bool)), effects, draws)
    write_table(job.folder / "published.tsv", published(effects))


run(snakemake, work)
