"""The part of the `quality` settings that concerns one recording. Imports nothing heavy."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ictalflow.dataset.neighbours import ROW_END_RATIO, RowEnds, row_ends
from ictalflow.dataset.recording import Recording

EVERYONE = "all"


class GridRules(NamedTuple):
    """The settings that find the ends of a grid's rows."""

    grid_columns: Mapping[str, int]
    row_end_ratio: float | None = ROW_END_RATIO


def covers(key: str, name: str) -> bool:
    """Whether `all`, a participant or the start of a recording's name includes recording `name`."""
    return key == EVERYONE or f"{name}_".startswith((f"{key}_", f"sub-{key}_"))


def own_settings(quality: Mapping[str, Any], name: str) -> dict[str, Any]:
    """`quality` without what it says of other recordings."""
    own = dict(quality)
    for verdict in ("keep", "drop"):
        listed = own.get(verdict, {})
        own[verdict] = {key: list(listed[key]) for key in listed if covers(key, name)}
    widths = sorted(own.get("grid_columns", {}).items(), key=lambda item: len(item[0]))
    own["grid_columns"] = {
        key.rpartition("/")[2]: width
        for key, width in widths
        if covers(key.rpartition("/")[0] or EVERYONE, name)
    }
    return dict(sorted(own.items()))


def row_ends_of(recording: Recording) -> RowEnds:
    """The recording's row ends, from its coordinates and the settings."""
    own = own_settings(recording.conventions.quality, recording.name)
    rules = GridRules(**{key: own[key] for key in GridRules._fields if key in own})
    ratio = rules.row_end_ratio
    names = [channel.name for channel in recording.channels if not channel.dropped]
    return row_ends(names, recording.geometry if ratio else None, ratio, rules.grid_columns)
