"""What is known of a spike analysis before any signal is read. Imports nothing heavy."""

import hashlib
from pathlib import Path

from ictalflow.dataset.bids.layout import Entry
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.recording import Recording

ICTAL = "Its task is ictal. To search it for spikes, set spikes.selection.seizure_gap_s to 0."


def is_ictal(entry: Entry) -> bool:
    """Whether the recording's name says that it holds a seizure."""
    return entry.entities.get("task", "").lower() == "ictal"


def is_interictal(recording: Recording) -> bool:
    """Whether neither its name nor a marker speaks of a seizure."""
    return not is_ictal(recording.entry) and not recording.seizures


def corrected_path(folder: str | None, recording: str) -> Path | None:
    """The recording's corrected events table, if the folder has one."""
    if folder is None:
        return None
    path = Path(folder).expanduser() / f"{recording}_events.tsv"
    return path if path.exists() or path.is_symlink() else None


def corrected_digest(folder: str | None, recording: str) -> str | None:
    """A digest of that table, so that editing it reruns this recording alone."""
    path = corrected_path(folder, recording)
    if path is None:
        return None
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()[:16]
    except OSError:
        return "unreadable"


def check_corrected_folder(folder: str | None, results: str) -> None:
    """Refuse a folder that is missing, or that a rerun would delete with the corrections in it."""
    if folder is None:
        return
    path, root = Path(folder).expanduser().resolve(), Path(results).resolve()
    if not path.is_dir():
        raise Fault(f"spikes.corrected_events: {folder} is not a folder. Check the path.")
    if path.is_relative_to(root):
        raise Fault(
            f"spikes.corrected_events: {folder} lies in the results, which a rerun replaces. "
            "Copy the corrected tables to a folder elsewhere."
        )
