"""JSON descriptions of the columns that we add to BIDS tables, which the standard requires."""

from collections.abc import Iterable
from pathlib import Path

from ictalflow.results.tables import write_json

_CHANNELS = {
    "soz": "Whether the contact is labelled as part of the seizure onset zone.",
    "resected": "Whether the tissue at the contact was removed.",
    "planted_focus": "Whether the contact lies in the simulated focus. No analysis reads it.",
    "planted_leader": "Whether most simulated spikes start here. No analysis reads it.",
    "region": "The brain region in which the contact lies.",
}
_DESCRIPTIONS = _CHANNELS | {
    "outcome": "Outcome of surgery: S for success, F for failure, NR for no surgery.",
    "engel": "Engel class, from 1 (free of disabling seizures) to 4.",
    "ilae": "ILAE outcome class, from 1 (free of seizures and auras) to 6.",
    "site": "The centre at which the patient was recorded.",
    "hand": "Handedness: R for right, L for left.",
    "clinical_complexity": "How hard the case is, from 1 (lesional) to 4 (multifocal).",
    "group": "Whether the person is a patient or a control.",
    "education": "Years of education.",
    "seed": "The number of the simulation's random stream.",
    "trial_type": "What the event marks.",
    "population": "The contact at which the spike starts.",
}
CHANNEL_COLUMNS = tuple(_CHANNELS)


def describe_columns(path: Path, columns: Iterable[str]) -> None:
    """Write the JSON sidecar for those of `columns` that are ours, if any is."""
    known = [name for name in columns if name in _DESCRIPTIONS]
    if known:
        write_json(path, {name: {"Description": _DESCRIPTIONS[name]} for name in known})
