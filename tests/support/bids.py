"""Small made-up BIDS recordings."""

import numpy as np

from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.cohort import Cohort
from ictalflow.results.simulated import write_recording

NAME = "sub-01_task-ictal"
CONTACTS = ("G1", "G2", "G3", "G4")


def noise(contacts=4, samples=2000, seed=0):
    return 50 * np.random.default_rng(seed).normal(size=(contacts, samples))


def sidecar(root, suffix, name=NAME):
    path = root / name.partition("_")[0] / "ieeg" / f"{name}_{suffix}"
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def write(root, data=None, sfreq=500.0, channels=CONTACTS, events=(), name=NAME):
    """`channels` are names or rows; `events` are (onset, duration, text)."""
    rows = [{"name": row} if isinstance(row, str) else row for row in channels]
    marks = [dict(zip(("onset", "duration", "trial_type"), e, strict=True)) for e in events]
    data = noise(len(rows)) if data is None else data
    write_recording(sidecar(root, "ieeg.vhdr", name), data, sfreq, rows, marks)
    return read(root, name)


def read(root, name=NAME, **conventions):
    return Cohort(root, Conventions(**conventions)).recording(name)
