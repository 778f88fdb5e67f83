"""A patient's contacts and markers, in the form that the page's scripts read."""

import math
import re
from collections.abc import Callable
from typing import Any

import pandas as pd

from ictalflow.dataset.bids.positions import Point, Positions
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.names import match
from ictalflow.dataset.recording import Recording
from ictalflow.markers.rows import with_members
from ictalflow.report.findings import records

TITLES = {
    "consensus": "Consensus (exploratory)",
    "fragility": "Fragility",
    "strength": "Node strength",
    "outflow_z": "Spike outflow (z)",
}
_CONFIDENCE = ("rank", "rank_low", "rank_high", "top_share", "in_confidence_set")
# Spaces whose axes are known to point right, forwards and up.
_ORIENTED = re.compile(r"(?i)mni|fsaverage|acpc|talairach|scanras|icbm")


def _positions(names: list[str], recordings: list[Recording]) -> Positions | None:
    """The first coordinates found for each contact, all in one space."""
    space = None
    placed: dict[str, Point] = {}
    for recording in recordings:
        if (own := recording.positions) and own.space == (space := space or own.space):
            placed = {name: own.mm[same] for name, same in match(names, own.mm).items()} | placed
    return Positions(space, placed) if space and placed else None


def _rows(labels: list[dict[str, Any]], markers: pd.DataFrame) -> dict[Any, dict[str, Any]]:
    """A row per contact, then one per bipolar pair, keyed by their members."""
    index = {row["contact"]: number for number, row in enumerate(labels)}
    rows: dict[Any, dict[str, Any]] = {}
    for members in dict.fromkeys([*((name,) for name in index), *markers.members]):
        own = [index[member] for member in members]
        rows[members] = {"name": "-".join(members), "members": own}
        for label in ("soz", "resected"):
            flags = [labels[number][label] for number in own]
            rows[members][label] = None if set(flags) == {None} else any(flags)
    return rows


def contact_data(
    markers: pd.DataFrame, consensus: pd.DataFrame, opened: Callable[[str], Recording]
) -> dict[str, Any]:
    """`rows`, `markers` with a series per recording, and what the 3-D view needs."""
    markers = with_members(markers, opened)
    combined = records(consensus)
    rows = _rows(combined, markers)
    number = {members: index for index, members in enumerate(rows)}

    kept = ("value", "percentile_spread")
    entries = [{"row": n} | {key: row[key] for key in kept} for n, row in enumerate(combined)]
    series: dict[str, list[Any]] = {"consensus": [{"recording": None, "entries": entries}]}
    for (marker, _), own in markers.groupby(["marker", "recording"], sort=False):
        table = own[["value", "resected", *_CONFIDENCE]].assign(
            row=[number[members] for members in own.members]
        )
        about = records(own[["recording", "network", "baseline"]].head(1))[0]
        series.setdefault(marker, []).append(about | {"entries": records(table)})

    recordings = [opened(name) for name in sorted(set(markers.recording))]
    unplaced = "There are no coordinates for these contacts."
    try:
        positions = _positions([row["contact"] for row in combined], recordings)
    except Fault as fault:
        positions, unplaced = None, str(fault)
    if positions:
        points = positions.of(row["name"] for row in rows.values())
        for row, point in zip(rows.values(), points, strict=True):
            row["mm"] = None if math.isnan(point[0]) else point
    return {
        "rows": list(rows.values()),
        "markers": [
            {"key": key, "title": TITLES[key], "series": series[key]}
            for key in TITLES
            if key in series
        ],
        "axes": list("RAS" if positions and _ORIENTED.match(positions.space) else "xyz"),
        "unplaced": None if positions else unplaced,
    }
