"""Which recordings and files the analysis takes. Imports nothing heavy."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ictalflow.dataset.bids.layout import entities_of
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.recording import Recording
from ictalflow.settings.interictal import MeanCorrelation, Scoring


def ictal_recordings(names: Iterable[str], filters: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """Why each task-ictal recording is left out, unless `filters` choose by task."""
    return {
        name: "It is task-ictal. To take it anyway, name the task in interictal.recordings."
        for name in names
        if not filters.get("task") and entities_of(name).get("task", "").lower() == "ictal"
    }


def _located(name: str, dataset: str | None) -> Path | None:
    path = Path(name).expanduser()
    places = [path, Path(dataset) / path] if dataset else [path]
    return next((place for place in places if place.is_symlink() or place.is_file()), None)


def mask_files(scoring: Scoring, names: Iterable[str], dataset: str | None) -> dict[str, Path]:
    """The resection mask of each patient who has one."""
    pattern = scoring.removal.mask
    if pattern is None:
        return {}
    wanted = {
        patient: pattern.replace("{participant}", patient)
        for patient in (name.partition("_")[0] for name in names)
    }
    found = {patient: path for patient in wanted if (path := _located(wanted[patient], dataset))}
    if wanted and not found:
        raise Fault(
            "interictal.scoring.removal.mask fits no patient: there is no "
            f"{next(iter(wanted.values()))}, for one. Correct the path."
        )
    return found


def baseline_file(scoring: Scoring, dataset: str | None, output: Path) -> Path | None:
    """The saved baseline. It must outlive `output`, which the run replaces."""
    if scoring.saved_baseline is None:
        return None
    path = _located(scoring.saved_baseline, dataset)
    if path is None:
        raise Fault(
            f"interictal.scoring.saved_baseline: there is no {scoring.saved_baseline}. "
            "Correct the path."
        )
    if path.resolve().is_relative_to(output.resolve()):
        raise Fault(f"This run would replace {path}. Copy it elsewhere, and name the copy.")
    return path


def content_digest(path: Path) -> str:
    """A digest of a whole file, so that any edit reruns the analysis."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:16]
    except OSError:
        return "unreadable"


def allows_interictal(recording: Recording) -> bool:
    """Whether the default settings give it a normalised D_RS, in a cohort that has a baseline."""
    if recording.entry.datatype != "ieeg" or ictal_recordings([recording.name], {}):
        return False
    if not recording.entry.networks:
        margin_s, seizures = MeanCorrelation().seizure_margin_s, recording.seizures
        if seizures and recording.file.duration_s <= margin_s:
            return False
    placed = recording.positions.mm if recording.positions else {}
    good = [c.name for c in recording.channels if not c.dropped and c.name in placed]
    return set(recording.contacts.in_resection(good) or ()) == {True, False}
