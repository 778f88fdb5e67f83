"""Which analyses a recording allows, judged from its sidecars and header."""

from collections.abc import Callable

from ictalflow.analyses.interictal.planning import allows_interictal
from ictalflow.analyses.spikes.planning import is_interictal
from ictalflow.dataset.recording import Recording


def _has_intracranial_signal(recording: Recording) -> bool:
    return recording.entry.datatype == "ieeg" and bool(recording.entry.signals)


ALLOWS: dict[str, Callable[[Recording], bool]] = {
    "fragility": _has_intracranial_signal,
    "interictal": allows_interictal,
    "spikes": lambda recording: _has_intracranial_signal(recording) and is_interictal(recording),
    "sampling": lambda recording: recording.entry.datatype == "ieeg",
}
