"""A patient's page."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from matplotlib import colormaps

from ictalflow.dataset.faults import Fault
from ictalflow.dataset.plans import PLAN_COLUMNS
from ictalflow.dataset.recording import Recording
from ictalflow.report.contacts import TITLES, contact_data
from ictalflow.report.figures import Figure
from ictalflow.report.findings import Findings, records
from ictalflow.report.heatmaps import pack_heatmaps
from ictalflow.report.rendering import render
from ictalflow.results.outflow import VERY_HIGH_Z

_HIGHEST = 3


@cache
def _scales() -> dict[str, list[list[int]]]:
    names = ("turbo", "viridis")
    return {name: colormaps[name](range(256), bytes=True)[:, :3].tolist() for name in names}


def _surgery(recording: Recording) -> str | None:
    """The outcome as it was understood, never the cells as written."""
    with suppress(Fault):
        patient = recording.patient
        grades = {"Engel": patient.engel, "ILAE": patient.ilae}
        words = [f"{scale} {grade}" for scale, grade in grades.items() if grade]
        # Publications differ on whether ILAE 2 is a success, and then the class speaks for itself.
        if (success := patient.success(1)) is not None and success == patient.success(2):
            words.insert(0, "success" if success else "failure")
        return ", ".join(words) or None
    return None


def _status(findings: Findings, participant_id: str) -> dict[str, dict[Any, list[str]]]:
    """By recording, the analyses that share each status and explanation."""
    grouped: dict[str, dict[Any, list[str]]] = {}
    for analysis in findings.analyses:
        for row in analysis.status:
            if (row["recording"] or "").partition("_")[0] == participant_id:
                said = row["status"], " ".join(filter(None, [row["reason"], row["notes"]]))
                grouped.setdefault(row["recording"], {}).setdefault(said, []).append(analysis.name)
    return {
        name: dict(sorted(own.items(), key=lambda item: item[0][0]))
        for name, own in sorted(grouped.items())
    }


def write_patient(
    findings: Findings,
    names: Sequence[str],
    opened: Callable[[str], Recording],
    figures: Sequence[Figure],
    probabilities: Sequence[str],
    simulated: bool,
    folder: Path,
) -> dict[str, Any]:
    """Write the page of the patient whose recordings are `names`; return its line of the index."""
    first = opened(names[0])
    participant_id = first.participant_id
    markers, consensus = (findings.of(name, participant_id) for name in ("confidence", "contacts"))
    heatmaps = {name: findings.heatmaps[name] for name in names if name in findings.heatmaps}
    data = {
        "participant_id": participant_id,
        "plan_columns": PLAN_COLUMNS,
        "very_high_z": VERY_HIGH_Z,
        "scales": _scales(),
        "heatmaps": pack_heatmaps(heatmaps, opened),
    } | (contact_data(markers, consensus, opened) if len(markers) else {"rows": []})
    ordered = records(consensus.sort_values("value", ascending=False, kind="stable"))
    summary = {
        "participant_id": participant_id,
        "n_contacts": len(ordered),
        "markers": [title for key, title in TITLES.items() if key in set(markers.marker)],
        "highest": [row["contact"] for row in ordered[:_HIGHEST]],
        "agreement": ordered[0]["agreement"] if ordered else None,
        "surgery": _surgery(first),
    }
    render(
        "patient",
        folder / f"{participant_id}.html",
        simulated=simulated,
        participant_id=participant_id,
        data=data,
        summary=summary,
        titles=TITLES,
        planned=first.plan is not None,
        jackknife=findings.config.report.jackknife,
        drs=records(findings.of("drs", participant_id)),
        agreement=records(findings.of("agreement", participant_id)),
        probabilities=probabilities,
        status=_status(findings, participant_id),
        figures=figures,
    )
    return summary
