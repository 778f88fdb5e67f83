"""Which analyses a recording allows, judged from its sidecars and header."""

from collections.abc import Callable

from ictalflow.analyses.interictal import planning as interictal
from ictalflow.analyses.outcome import planning as outcome
from ictalflow.analyses.resection import planning as resection
from ictalflow.analyses.spikes import planning as spikes
from ictalflow.dataset.recording import Recording
from ictalflow.settings.config import Config


def _has_intracranial_signal(recording: Recording) -> bool:
    return recording.entry.datatype == "ieeg" and bool(recording.entry.signals)


def _has_scalp_signal(recording: Recording) -> bool:
    return recording.entry.datatype == "eeg" and bool(recording.entry.signals)


ALLOWS: dict[str, Callable[[Recording], bool]] = {
    "fragility": _has_intracranial_signal,
    "outcome": lambda recording: not outcome.why_not(recording, Config()),
    "resection": lambda recording: not resection.why_not(recording, Config()),
    "interictal": lambda recording: not interictal.why_not(recording, Config()),
    "spikes": lambda recording: not spikes.why_not(recording, Config()),
    "sampling": lambda recording: recording.entry.datatype == "ieeg",
    "scalp": _has_scalp_signal,
}
