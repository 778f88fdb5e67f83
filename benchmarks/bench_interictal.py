"""Peak memory of the mean correlation network, for minutes and for an hour of 128 contacts."""

import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.timing import peak_gb, report
from ictalflow.analyses.interictal.correlating import write_correlation
from ictalflow.dataset.cohort import Cohort
from ictalflow.results.simulated import write_recording
from ictalflow.settings.interictal import MeanCorrelation

CONTACTS, SFREQ, PIECE_S = 128, 1024.0, 10
NAME = "sub-01_task-interictal"


def _write(root: Path, seconds: int) -> None:
    """Simulated noise: one piece, repeated on disk."""
    header = root / "sub-01" / "ieeg" / f"{NAME}_ieeg.vhdr"
    noise = np.random.default_rng(0).normal(0, 50, (CONTACTS, int(PIECE_S * SFREQ)))
    write_recording(header, noise, SFREQ, [{"name": f"G{n + 1}"} for n in range(CONTACTS)])
    header.with_suffix(".json").write_text('{"PowerLineFrequency": 60}')
    piece = header.with_suffix(".eeg").read_bytes()
    with header.with_suffix(".eeg").open("ab") as file:
        for _ in range(seconds // PIECE_S - 1):
            file.write(piece)


def _correlate(root: Path) -> tuple[float, float]:
    """The process's peak gigabytes, and the processor seconds of the work."""
    began = time.process_time()
    write_correlation(Cohort(root).recording(NAME), MeanCorrelation(), root)
    return peak_gb(), time.process_time() - began


def _measure(seconds: int) -> tuple[float, float]:
    fresh = multiprocessing.get_context("forkserver")
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, fresh) as pool:
        _write(Path(folder), seconds)
        return pool.submit(_correlate, Path(folder)).result()


def main() -> None:
    """Print the peak of a fresh process for each length. The hour takes 1.9 GB of disk."""
    (minutes, _), (hour, seconds) = _measure(300), _measure(3600)
    detail = f"{seconds:.0f} s; five minutes take {minutes:.2f} GB"
    report("one hour of 128 contacts at 1024 Hz, GB", hour, 1.5, at_most=True, detail=detail)
