"""Small simulated recordings with spikes that start at G1."""

import numpy as np

from ictalflow.results.simulated import write_recording
from ictalflow.simulate.discharges import add_spikes
from support import bids

NAME = "sub-01_task-interictal"
CONTACTS = [f"G{number + 1}" for number in range(12)]
ONSETS = 2.0 + 2 * np.arange(12)


def write(root, name=NAME, onsets=ONSETS, events=(), resected=None, sfreq=500.0, seconds=28):
    """`events` are rows of events.tsv; `resected` names contacts."""
    rng = np.random.default_rng(0)
    data = 20 * rng.normal(size=(len(CONTACTS), round(seconds * sfreq)))
    add_spikes(data, sfreq, np.asarray(onsets), 6.0 * np.arange(len(CONTACTS)), rng)
    rows = [{"name": c} | ({"resected": c in resected} if resected else {}) for c in CONTACTS]
    write_recording(bids.sidecar(root, "ieeg.vhdr", name), data, sfreq, rows, events)
    return bids.read(root, name)


def marks(onsets, text="spike", duration=0, **columns):
    return [{"onset": t, "duration": duration, "trial_type": text, **columns} for t in onsets]
