"""The cohort's page."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from ictalflow.markers.declaration import PASS
from ictalflow.report.comparison import comparison_lines, comparison_table
from ictalflow.report.figures import Figure
from ictalflow.report.findings import Analysis, Findings, records
from ictalflow.report.headlines import HEADLINES, headlines
from ictalflow.report.methods import describe_methods
from ictalflow.report.quality import cohort_quality
from ictalflow.report.rendering import render


def _short(cell: Any) -> str:
    """A long decimal to three significant digits, and anything else as it is."""
    try:
        number = float(cell)
    except (TypeError, ValueError):
        return "n/a" if cell is None else str(cell)
    return f"{number:.0f}" if abs(number) >= 100 else f"{number:.3g}"


def _section(
    analysis: Analysis, figures: Sequence[Figure], pages: Collection[str]
) -> dict[str, Any]:
    """A figure of somebody who has no page, such as a virtual patient, stays with the cohort."""
    overall = [row for row in analysis.status if row["recording"] is None]
    return {
        "name": analysis.name,
        "title": HEADLINES.get(analysis.name, [analysis.name.capitalize()])[0],
        "notes": list(dict.fromkeys(filter(None, (row["notes"] for row in overall)))),
        "figures": [figure for figure in figures if figure.subject not in pages],
        "published": [
            {key: _short(cell) for key, cell in row.items()}
            for row in records(analysis.table("published.tsv"))
        ],
    }


def _not_done(findings: Findings, status: str) -> list[dict[str, Any]]:
    """Each reason once, with the analyses and the recordings that it held back."""
    grouped: dict[tuple[str, str], list[str]] = {}
    for analysis in findings.analyses:
        for row in analysis.status:
            if row["status"] == status:
                grouped.setdefault((analysis.name, row["reason"]), []).append(row["recording"])
    joined: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for (name, reason), recordings in grouped.items():
        joined.setdefault((reason, tuple(filter(None, recordings))), []).append(name)
    return [
        {"reason": reason, "recordings": recordings, "analyses": names}
        for (reason, recordings), names in joined.items()
    ]


def write_cohort(
    findings: Findings,
    patients: Sequence[Mapping[str, Any]],
    figures: Mapping[str, Sequence[Figure]],
    simulated: bool,
    folder: Path,
) -> None:
    """Write index.html. `patients` has the line that each page gave."""
    pages = {line["participant_id"] for line in patients}
    sections = {own.name: _section(own, figures[own.name], pages) for own in findings.analyses}
    compared, screened = (sections.pop(name, None) for name in (PASS, "quality"))
    methods, references = describe_methods(findings)
    render(
        "cohort",
        folder / "index.html",
        simulated=simulated,
        planned=findings.config.resection_plan is not None,
        answers=list(comparison_lines(findings)),
        headlines=headlines(findings),
        comparison=comparison_table(findings),
        compared=compared,
        quality=cohort_quality(findings),
        screened=screened,
        patients=patients,
        n_people=len(pages),
        n_recordings=len({name for own in findings.analyses for name in own.done}),
        sections=[own for own in sections.values() if own["figures"] or own["published"]],
        counts={own.name: len(own.done) for own in findings.analyses if own.name != "report"},
        failed=_not_done(findings, "failed"),
        skipped=_not_done(findings, "skipped"),
        methods=methods,
        references=references,
    )
