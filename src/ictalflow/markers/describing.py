"""What readers of the results need to know of each marker, without running users' files."""

from collections.abc import Collection
from typing import Any

from ictalflow.markers.registry import Registry
from ictalflow.settings.markers import Markers


def descriptions(
    markers: Registry, found: Collection[str], settings: Markers, consensus: Collection[str]
) -> list[dict[str, Any]]:
    """A row for each marker that was `found`, in the registry's order."""
    names = [name for name in dict.fromkeys([*markers, *found]) if name in found]
    return [
        {
            "marker": own.name,
            "title": own.title,
            "state": own.state,
            "analysis": own.analysis,
            "sentence": own.methods(settings),
            "references": " | ".join(own.references.values()),
            "in_consensus": own.name in consensus,
            "very_high": own.very_high,
            "no_confidence": own.no_confidence,
        }
        for own in (markers[name] for name in names)
    ]


DESCRIPTION_COLUMNS = (
    "marker",
    "title",
    "state",
    "analysis",
    "sentence",
    "references",
    "in_consensus",
    "very_high",
    "no_confidence",
)
