"""Gather the intracranial markers, and name each contact alike in all of a patient's recordings."""

from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path

import pandas as pd

from ictalflow.dataset.names import match, members
from ictalflow.dataset.recording import Recording
from ictalflow.results.contacts import CONTACT_COLUMNS
from ictalflow.results.tables import read_result

# Each marker's analysis. In all three, a higher value is the more suspect.
MARKERS = {"fragility": "fragility", "strength": "interictal", "outflow_z": "spikes"}
MARKER_COLUMNS = (*CONTACT_COLUMNS, "network", "baseline")


def read_markers(parts: Mapping[str, Path], recordings: Collection[str]) -> pd.DataFrame:
    """The markers' rows that have a value, from the analyses' parts of contacts.tsv."""
    tables = []
    for marker, analysis in MARKERS.items():
        if analysis in parts:
            table = read_result(parts[analysis] / "contacts.tsv").reindex(columns=MARKER_COLUMNS)
            wanted = (table.marker == marker) & table.recording.isin(recordings)
            tables.append(table[wanted & table.value.notna()].astype({"value": float}))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=MARKER_COLUMNS)


def with_members(markers: pd.DataFrame, opened: Callable[[str], Recording]) -> pd.DataFrame:
    """Add `members` to one patient's rows: the contact, or the two of a bipolar pair.

    A contact is spelled as in the first recording that has it.
    """
    known: list[str] = []
    found = {}
    for name, rows in markers.groupby("recording"):
        own = dict.fromkeys(channel.name for channel in opened(str(name)).channels)
        same = match(own, known)
        known += [contact for contact in own if contact not in same]
        for index, channel in rows.contact.items():
            found[index] = tuple(same.get(member, member) for member in members(channel, own))
    return markers.assign(members=pd.Series(found, dtype=object))


def contact_labels(
    names: Sequence[str], markers: pd.DataFrame, opened: Callable[[str], Recording]
) -> dict[str, list[bool | None]]:
    """`soz` and `resected` of a patient's contacts: true if any recording says so.

    Node strength's own resection comes first, since it may have been read from a mask.
    """
    said: dict[str, dict[str, bool]] = {"soz": {}, "resected": {}}
    for recording in markers.recording.unique():
        labels = opened(recording).contacts
        same = match(names, labels.names)
        for label, flags in labels.columns(list(same.values())).items():
            for name, flag in zip(same, flags, strict=True):
                if flag is not None:
                    said[label][name] = said[label].get(name, False) or flag
    own = markers[(markers.marker == "strength") & (markers.members.map(len) == 1)]
    own = own.dropna(subset="resected")
    said["resected"] |= own.resected.groupby(own.members.str[0]).any().to_dict()
    return {label: [flags.get(name) for name in names] for label, flags in said.items()}
