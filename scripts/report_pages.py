"""Write the cohort's page and each patient's."""

from ictalflow.analyses.regions.implants import read_rows
from ictalflow.pipeline.job import Job, run
from ictalflow.pipeline.reader_notes import with_reader_notes
from ictalflow.pipeline.steps import DONE, SKIPPED, read_step
from ictalflow.report.findings import Analysis, Findings
from ictalflow.report.pages import write_pages
from ictalflow.results.tables import MISSING
from ictalflow.settings.config import Config


def own_status(job: Job, analyses: list[Analysis]) -> Analysis:
    """The report is done for a recording if any analysis is, unless its jackknife failed."""
    rows = [row for analysis in analyses for row in analysis.status if row["recording"]]
    job.step.marks = dict.fromkeys(job.names, (SKIPPED, "No analysis was done for it."))
    job.step.marks |= {row["recording"]: (DONE, "") for row in rows if row["status"] == DONE}
    markers = read_step(job.input("markers"))
    job.step.marks |= dict.fromkeys(markers.recording_notes, (DONE, ""))
    status = [
        {"recording": name, "status": state, "reason": reason}
        | {"notes": " ".join(markers.recording_notes.get(name, []))}
        for name, (state, reason) in (job.step.marks | markers.marks).items()
    ]
    return Analysis("report", status, [], idle=False)


def work(job: Job) -> None:
    analyses = [Analysis.of(part, job.paths("heatmaps")) for part in job.paths("parts")]
    analyses.append(own_status(job, analyses))
    config = job.setting("config", Config).model_copy(
        update={"dataset": snakemake.config["dataset"]}
    )
    markers = job.input("markers")
    read = with_reader_notes([{"recording": name, "notes": MISSING} for name in job.names], config)
    notes = {row["recording"]: row["notes"] for row in read if row["notes"] != MISSING}
    with_signal = {name for name in job.names if job.open(name).entry.signals}
    findings = Findings(config, job.results, analyses, markers, with_signal, notes)
    rows = read_rows(markers, job.paths("parts"))
    write_pages(findings, job.names, rows, job.open, job.simulated, job.folder)


run(snakemake, work)
