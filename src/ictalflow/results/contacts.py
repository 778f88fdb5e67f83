"""Rows of group/contacts.tsv."""

from collections.abc import Iterable, Sequence
from typing import Any

from ictalflow.dataset.recording import Recording

CONTACT_COLUMNS = (
    "participant_id",
    "recording",
    "analysis",
    "contact",
    "marker",
    "value",
    "soz",
    "resected",
)


def marker_rows(
    recording: Recording,
    analysis: str,
    marker: str,
    contacts: Sequence[str],
    values: Iterable[float],
) -> list[dict[str, Any]]:
    """A row per contact, with its labels joined by name."""
    labels = recording.contacts.columns(contacts)
    identity = (recording.participant_id, recording.name, analysis)
    return [
        dict(zip(CONTACT_COLUMNS, (*identity, contact, marker, value, soz, resected), strict=True))
        for contact, value, soz, resected in zip(contacts, values, *labels.values(), strict=True)
    ]
