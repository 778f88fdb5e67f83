"""What was understood of each recording, from sidecars and headers alone."""

from collections.abc import Callable
from typing import Any

from ictalflow.dataset.faults import Fault
from ictalflow.dataset.recording import Recording
from ictalflow.pipeline.eligibility import ALLOWS

CHECK_COLUMNS = (
    "participant_id",
    "recording",
    "n_contacts",
    "n_soz",
    "n_resected",
    "onset_s",
    "success",
    "problem",
    "offset_s",
    "onset_marker",
    "n_seizures",
    "n_positions",
    "sfreq_hz",
    "duration_s",
    "analyses",
    "dropped",
    "notes",
)


def _channels(recording: Recording, row: dict[str, Any]) -> list[str]:
    channels, notes = recording.channels, []
    if recording.entry.signals or not recording.entry.networks:
        file = recording.file
        channels, notes = file.channels, list(file.notes)
        row |= {"sfreq_hz": file.sfreq, "duration_s": file.duration_s}
        if recording.mains_hz is None:
            notes.append("The sidecar has no PowerLineFrequency.")
    row["n_contacts"] = sum(not channel.dropped for channel in channels)
    row["dropped"] = ", ".join(f"{c.name} ({c.dropped})" for c in channels if c.dropped)
    return notes


def _networks(recording: Recording, row: dict[str, Any]) -> list[str]:
    for name in recording.network_paths:
        from ictalflow.dataset.bids.networks import read_network

        network = read_network(recording, name)
        if not recording.entry.signals:
            row["n_contacts"] = len(network.contacts)
    return []


def _seizures(recording: Recording, row: dict[str, Any]) -> list[str]:
    row["n_seizures"] = len(recording.seizures)
    for first in recording.seizures[:1]:
        row |= {"onset_s": first.onset_s, "offset_s": first.offset_s, "onset_marker": first.marker}
        if not 0 <= first.onset_s <= row.get("duration_s", first.onset_s):
            return [f"The onset at {first.onset_s:g} s lies outside the signal."]
    return []


def _labels(recording: Recording, row: dict[str, Any]) -> list[str]:
    contacts = recording.contacts
    good = {channel.name for channel in recording.channels if not channel.dropped}
    for column, names in (("n_soz", contacts.soz), ("n_resected", contacts.resected)):
        row[column] = None if names is None else len(names & good)
    return list(contacts.notes)


def _positions(recording: Recording, row: dict[str, Any]) -> list[str]:
    positions = recording.positions
    placed = positions.mm if positions else {}
    row["n_positions"] = sum(c.name in placed and not c.dropped for c in recording.channels)
    return list(positions.notes) if positions else []


def _outcome(recording: Recording, row: dict[str, Any]) -> list[str]:
    row["success"] = recording.patient.success()
    return recording.patient.disagreements()


def _allows(rule: Callable[[Recording], bool], recording: Recording) -> bool:
    try:
        return rule(recording)
    except Fault:
        return False


def check_recording(recording: Recording) -> dict[str, Any]:
    """A row of the check table. One fault does not hide another."""
    row: dict[str, Any] = {"participant_id": recording.participant_id, "recording": recording.name}
    notes, problems = [], []
    for part in (_channels, _networks, _seizures, _labels, _positions, _outcome):
        try:
            notes += part(recording, row)
        except Fault as fault:
            problems.append(str(fault))
    if "n_contacts" in row:
        row["analyses"] = ", ".join(name for name in ALLOWS if _allows(ALLOWS[name], recording))
    return row | {"problem": " ".join(dict.fromkeys(problems)), "notes": " ".join(notes)}
