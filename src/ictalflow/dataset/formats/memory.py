"""A signal that is already in memory, as a recording."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.bids.events import Seizure
from ictalflow.dataset.bids.layout import entry_for
from ictalflow.dataset.bids.positions import Positions
from ictalflow.dataset.cohort import Cohort
from ictalflow.dataset.formats.raw import from_raw
from ictalflow.dataset.recording import Recording


def recording_of(
    raw: Any, onset_s: float | None = None, conventions: Conventions | None = None
) -> Recording:
    """A `mne.io.Raw`, with its own types, bad channels, annotations, mains and positions.

    `onset_s`, from the first sample, takes the place of any seizure that it marks.
    """
    # Nothing lies under the null device, so every sidecar is absent.
    nowhere = Cohort(Path(os.devnull), conventions)
    recording = Recording(nowhere, entry_for("sub-raw/ieeg/sub-raw_task-raw_ieeg.fif"))
    recording.file = from_raw(Path("The signal"), raw)
    kinds = dict(zip(raw.ch_names, raw.get_channel_types(), strict=True))
    recording.channels = [
        replace(own, type=kinds[own.name].upper()) for own in recording.file.channels
    ]
    recording.metadata = {"PowerLineFrequency": raw.info["line_freq"] or "n/a"}
    places = {channel["ch_name"]: 1000 * channel["loc"][:3] for channel in raw.info["chs"]}
    mm = {name: tuple(at) for name, at in places.items() if np.isfinite(at).all() and at.any()}
    recording.geometry = Positions("n/a", mm) if mm else None
    if onset_s is not None:
        recording.seizures = [Seizure(float(onset_s), None, "onset")]
    return recording
