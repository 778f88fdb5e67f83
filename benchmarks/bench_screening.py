"""The default filters against SciPy's, and what the screening adds to them."""

import tempfile
from pathlib import Path

import numpy as np
from scipy.signal import sosfiltfilt

from benchmarks.timing import best_times, report
from ictalflow.dataset.cohort import Cohort
from ictalflow.preprocessing.screening import examine
from ictalflow.results.simulated import write_recording
from ictalflow.signal.filters import band_pass, notches, zero_phase

SFREQ, CONTACTS, DURATION_S, NAME = 1000.0, 100, 120, "sub-01_task-rest"


def main() -> None:
    """Print both ratios, on two minutes of 100 contacts."""
    data = np.random.default_rng(0).normal(0, 50, (CONTACTS, round(DURATION_S * SFREQ)))
    mains = [60.0 * multiple for multiple in range(1, 9)]
    sections = np.vstack([notches(SFREQ, mains, 2), band_pass(SFREQ, 0.5, None)])
    with tempfile.TemporaryDirectory() as folder:
        channels = [{"name": f"G{n + 1}"} for n in range(CONTACTS)]
        write_recording(Path(folder, "sub-01/ieeg", f"{NAME}_ieeg.vhdr"), data, SFREQ, channels)
        recording = Cohort(Path(folder)).recording(NAME)
        screening, ours, theirs = best_times(
            lambda: examine(recording),
            lambda: zero_phase(data, sections),
            lambda: sosfiltfilt(sections, data, padlen=0),
            repeats=2,
        )
    report("Default filters, times SciPy", theirs / ours, 1, detail=f"{ours:.2f} s")
    report(
        "Screening, as a share of SciPy's filtering",
        screening / theirs,
        1,
        True,
        f"{screening:.2f} s",
    )
