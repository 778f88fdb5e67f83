"""Write the cohort's page and each patient's."""

import json
from pathlib import Path

from ictalflow.pipeline.job import Job, run
from ictalflow.pipeline.steps import DONE, SKIPPED, read_step
from ictalflow.report.findings import Analysis, Findings, records
from ictalflow.report.pages import write_pages
from ictalflow.results.tables import read_result
from ictalflow.settings.config import Config


def read_analysis(part: Path) -> Analysis:
    steps = json.loads((part / "steps.json").read_text(encoding="utf-8"))
    idle = json.loads((part / "idle.json").read_text(encoding="utf-8"))
    status = records(read_result(part / "status.tsv"))
    return Analysis(part.name, status, [(part / step).resolve() for step in steps], bool(idle))


def own_status(job: Job, analyses: list[Analysis]) -> Analysis:
    """The report is done for a recording if any analysis is, unless its jackknife failed."""
    rows = [row for analysis in analyses for row in analysis.status if row["recording"]]
    job.step.marks = {row["recording"]: (SKIPPED, "No analysis was done for it.") for row in rows}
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
    analyses = [read_analysis(part) for part in job.paths("parts")]
    analyses.append(own_status(job, analyses))
    heatmaps = {
        folder.parent.name: path
        for folder in job.paths("heatmaps")
        for path in folder.glob("*_fragility.nc")
    }
    config, markers = job.setting("config", Config), job.input("markers")
    with_signal = {name for name in job.names if job.open(name).entry.signals}
    findings = Findings(config, job.results, analyses, markers, heatmaps, with_signal)
    write_pages(findings, job.names, job.open, job.simulated, job.folder)


run(snakemake, work)
