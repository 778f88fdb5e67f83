"""Pack a patient's markers over time for the page, within a fixed size."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ictalflow.dataset.recording import Recording
from ictalflow.markers.computing import read_values
from ictalflow.markers.declaration import PASS
from ictalflow.markers.registry import built_in
from ictalflow.report.contacts import Rows
from ictalflow.report.findings import Findings
from ictalflow.report.packing import packed
from ictalflow.results.heatmaps import Heatmap, even_columns, open_heatmap

MOST_CELLS = 1_000_000
_MOST_HEATMAPS = 36
_GAP = 65535


@dataclass(frozen=True)
class Stored:
    """A marker's time course. A `heatmap` of its own analysis runs from 0 to 1, as published."""

    title: str
    path: Path
    heatmap: bool


def _stored(findings: Findings, recording: str) -> Iterator[Stored]:
    """Heatmaps are shown for recordings that give no marker too, such as those after surgery."""
    for own in built_in().values():
        if own.analysis != PASS and (
            path := findings.file(own.analysis, recording, f"{own.name}.nc")
        ):
            yield Stored(own.title, path, heatmap=True)
    for name, title in findings.titles.items():
        if path := findings.file(PASS, recording, f"marker-{name}.nc"):
            yield Stored(title, path, heatmap=False)


def _course(path: Path, origin_s: float) -> Heatmap | None:
    """A course of the pass over all markers, timed like a heatmap; None if it has none."""
    found = read_values(path)
    if not {"time", "course"} <= set(found.details):
        return None
    time_s, values = (np.asarray(found.details[name][2], float) for name in ("time", "course"))
    valued = np.isfinite(values).any(axis=1)
    if len(time_s) < 2 or not np.isfinite(values[valued]).all(axis=0).any():
        return None
    steps = np.diff(time_s)
    contacts = [name for name, kept in zip(found.contacts, valued, strict=True) if kept]
    step_s = float(steps[steps < 1.5 * steps.min()].mean())
    return Heatmap(contacts, time_s - origin_s, values[valued], {"step_s": step_s})


def _packed(
    recording: Recording, stored: Stored, rows: Rows, most_cells: int
) -> dict[str, Any] | None:
    onsets = [seizure.onset_s for seizure in recording.seizures]
    origin_s = onsets[0] if onsets else 0.0
    opening = (
        open_heatmap(stored.path) if stored.heatmap else nullcontext(_course(stored.path, origin_s))
    )
    with opening as heatmap:
        if heatmap is None:
            return None
        starts, values, width_s = even_columns(heatmap, max(most_cells // len(heatmap.contacts), 1))
    numbers = np.array([rows.number(recording.name, name) for name in heatmap.contacts])
    order = np.argsort([rows.place(number) for number in numbers], kind="stable")
    low, high = (0.0, 1.0) if stored.heatmap else (np.nanmin(values), np.nanmax(values))
    steps = np.where(np.isnan(values), _GAP, (values - low) / (high - low or 1) * (_GAP - 1))
    merged, length_s = (
        round(width_s / heatmap.attributes["step_s"]),
        heatmap.attributes.get("window_s"),
    )
    window = f"{length_s:g}-s window" if length_s else "window"
    return {
        "recording": recording.name,
        "title": stored.title,
        "limits": [float(low), float(high)],
        "scale": "turbo" if stored.heatmap else "viridis",
        "rows": numbers[order].tolist(),
        "columns": len(starts),
        "start_s": float(starts[0]),
        "width_s": width_s,
        "origin_s": origin_s,
        "onsets_s": [onset - origin_s for onset in onsets],
        "time_label": f"Time from {'onset' if onsets else 'the start of the file'} (s)",
        "note": f"A column is one {window}, placed at its start."
        if merged == 1
        else f"To keep this page small, a column is the mean of {merged} neighbouring {window}s; "
        f"{stored.path.name} has every one.",
        "steps": packed(steps[order], "<u2"),
    }


def pack_heatmaps(
    findings: Findings, recordings: Sequence[Recording], rows: Rows
) -> list[dict[str, Any]]:
    """They share `MOST_CELLS`, and what the short ones leave goes to the long ones."""
    wanted = [(own, stored) for own in recordings for stored in _stored(findings, own.name)]
    wanted.sort(key=lambda pair: (not pair[1].heatmap, not pair[0].seizures))
    sizes = [stored.path.stat().st_size for _, stored in wanted[:_MOST_HEATMAPS]]
    heatmaps, left = {}, MOST_CELLS
    for done, at in enumerate(sorted(range(len(sizes)), key=sizes.__getitem__)):
        if one := _packed(*wanted[at], rows, left // (len(sizes) - done)):
            heatmaps[at] = one
            left -= one["columns"] * len(one["rows"])
    return [heatmaps[at] for at in sorted(heatmaps)]
