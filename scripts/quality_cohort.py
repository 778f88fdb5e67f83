"""Gather the verdicts on every contact and recording."""

from ictalflow.pipeline.job import Job, run
from ictalflow.results.quality import RECORDING_COLUMNS, VERDICT_COLUMNS
from ictalflow.results.tables import merge_tables


def work(job: Job) -> None:
    folders = job.finished("screened").items()
    for table, part, columns in (
        ("contacts", "verdicts", VERDICT_COLUMNS),
        ("recordings", "summary", RECORDING_COLUMNS),
    ):
        parts = [folder / f"{name}_{part}.tsv" for name, folder in folders]
        merge_tables(job.folder / f"{table}.tsv", parts, columns)


run(snakemake, work)
