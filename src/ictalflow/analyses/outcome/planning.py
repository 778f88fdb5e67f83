"""Whether a recording can serve, judged from its sidecars."""

from contextlib import suppress

from ictalflow.dataset.bids.events import find_seizures
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.recording import Recording


def what_is_lacking(recording: Recording) -> str | None:
    """Why it needs no job. Faults, and onsets within signal files, are left for jobs to find."""
    with suppress(Fault):
        if not any(recording.label_sources("soz")):
            return "No contact is labelled as onset zone."
        between = recording.entry.entities.get("task", "").lower().startswith("interictal")
        if between and not find_seizures(recording.listed_events, recording.conventions):
            return "It is interictal, and has no marked seizure onset."
    return None


def allows_outcome(recording: Recording) -> bool:
    """Whether it has intracranial signal, a seizure and an onset zone."""
    has_signal = recording.entry.datatype == "ieeg" and bool(recording.entry.signals)
    return has_signal and not what_is_lacking(recording) and bool(recording.seizures)
