"""The whole report: each patient's page, then the cohort's."""

from collections.abc import Callable, Collection, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from ictalflow.dataset.recording import Recording
from ictalflow.progress import tracked
from ictalflow.report.figures import Figure, copy_figures
from ictalflow.report.findings import Analysis, Findings, records
from ictalflow.report.methods import describe_methods
from ictalflow.report.outcome import outcome_sentences
from ictalflow.report.patient import write_patient
from ictalflow.report.rendering import render


def _short(cell: Any) -> str:
    """A long decimal to three significant digits, and anything else as it is."""
    try:
        number = float(cell)
    except (TypeError, ValueError):
        return "n/a" if cell is None else str(cell)
    return f"{number:.0f}" if abs(number) >= 100 else f"{number:.3g}"


def _section(
    analysis: Analysis, figures: Sequence[Figure], patients: Collection[str]
) -> dict[str, Any]:
    """A figure of somebody who has no page, such as a virtual patient, stays with the cohort."""
    section = {
        "overall": [row for row in analysis.status if row["recording"] is None],
        "figures": [figure for figure in figures if figure.subject not in patients],
        "subjects": sorted({f.subject for f in figures if f.subject in patients}),
        "published": [
            {key: _short(cell) for key, cell in row.items()}
            for row in records(analysis.table("published.tsv"))
        ],
    }
    shown = any(section.values())
    return section | {"name": analysis.name, "title": analysis.name.capitalize(), "shown": shown}


def write_pages(
    findings: Findings,
    names: Sequence[str],
    opened: Callable[[str], Recording],
    simulated: bool,
    folder: Path,
) -> None:
    """Write index.html, a page for each patient among the recordings `names`, and the figures."""
    patients: dict[str, list[str]] = {}
    for name in sorted(names):
        patients.setdefault(name.partition("_")[0], []).append(name)
    figures = {
        analysis.name: copy_figures(analysis.name, analysis.steps, findings.results, folder)
        for analysis in findings.analyses
    }
    outcomes, lines = outcome_sentences(findings), []
    for patient, own in tracked(patients.items(), "pages"):
        theirs = [one for some in figures.values() for one in some if one.subject == patient]
        said = outcomes.get(patient, [])
        lines.append(write_patient(findings, own, cache(opened), theirs, said, simulated, folder))

    status: dict[str, dict[str, Any]] = {}
    for analysis in findings.analyses:
        for row in analysis.status:
            if row["recording"]:
                status.setdefault(row["recording"], {})[analysis.name] = row
    status = dict(sorted(status.items()))
    reasons = (row["reason"] for cells in status.values() for row in cells.values())
    methods, references = describe_methods(findings)
    render(
        "cohort",
        folder / "index.html",
        simulated=simulated,
        planned=findings.config.resection_plan is not None,
        patients=lines,
        analyses=[_section(own, figures[own.name], patients) for own in findings.analyses],
        status=status,
        reasons=list(dict.fromkeys(filter(None, reasons))),
        methods=methods,
        references=references,
    )
