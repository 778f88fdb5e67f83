"""The cost of comparing one pair of recordings, on simulated signal."""

import tempfile
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from benchmarks.timing import best_times, report
from ictalflow.analyses.resection.alignment import align, screened
from ictalflow.analyses.resection.comparison import compare
from ictalflow.analyses.resection.heatmaps import Measurer
from ictalflow.analyses.resection.planning import Pair
from ictalflow.analyses.resection.storage import Markers
from ictalflow.dataset.cohort import Cohort
from ictalflow.results.simulated import write_recording
from ictalflow.settings.resection import Resection

PAIR = Pair("sub-01_task-pre", "sub-01_task-post", "after")
SFREQ, SECONDS = 2000.0, 30


def main() -> None:
    """Time the markers and the statistics of 100 contacts before surgery and 90 after it."""
    rng, settings, markers = np.random.default_rng(0), Resection(), Markers()
    with tempfile.TemporaryDirectory() as folder:
        for name, count in ((PAIR.before, 100), (PAIR.later, 90)):
            data = lfilter([20], [1, -0.95], rng.normal(size=(count, round(SFREQ * SECONDS))))
            channels = [{"name": f"G{number}"} for number in range(count)]
            write_recording(Path(folder, f"sub-01/ieeg/{name}_ieeg.vhdr"), data, SFREQ, channels)
        both = tuple(map(Cohort(Path(folder)).recording, (PAIR.before, PAIR.later)))

        def measure() -> None:
            signals = tuple(screened(recording, settings) for recording in both)
            markers.update(Measurer(settings).markers(align(both, signals, "after", settings)))

        times = best_times(
            measure, lambda: compare(PAIR, markers, settings.bootstrap, 0), repeats=1
        )
    for step, seconds in zip(("markers", "tests"), times, strict=True):
        report(f"a pair of 30 s of 100 contacts at 2 kHz, seconds for the {step}", seconds)
