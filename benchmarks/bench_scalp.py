"""PLV between sources against mne-connectivity, and its memory at the publication's size."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from mne_connectivity import spectral_connectivity_time

from benchmarks.timing import best_times, peak_gb, report
from ictalflow.connectivity.dipoles import dipole_locking
from ictalflow.signal.analytic import analytic_signal

SFREQ, SAMPLES, CHANNELS, BAND = 512.0, 2048, 128, (8.0, 12.0)


def _inputs(sources: int, epochs: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(0)
    return rng.normal(size=(epochs, CHANNELS, SAMPLES)), rng.normal(size=(sources, CHANNELS))


def _ours(epochs: np.ndarray, weights: np.ndarray) -> None:
    """Filtering and projection to the sources count towards our time."""
    analytic = (analytic_signal(epoch, SFREQ, BAND, 0, SAMPLES) for epoch in epochs)
    dipole_locking(analytic, weights, "plv")


def _whole_brain() -> tuple[float, float]:
    inputs, began = _inputs(1220, 60), time.process_time()
    _ours(*inputs)
    return peak_gb(), time.process_time() - began


def main() -> None:
    """Print the ratio on 200 sources, and the peak on 1,220."""
    epochs, weights = _inputs(200, 3)
    sources = weights @ epochs
    options = {"method": "plv", "sfreq": SFREQ, "n_cycles": 5, "average": True, "verbose": "error"}
    fast, slow = best_times(
        lambda: _ours(epochs, weights),
        lambda: spectral_connectivity_time(sources, [10.0], **options),
        repeats=2,
    )
    detail = f"{fast:.2f} s against {slow:.1f} s"
    report("PLV of 200 sources, times mne-connectivity", slow / fast, 20, detail=detail)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        peak, seconds = pool.submit(_whole_brain).result()
    report("60 epochs of 1,220 sources, GB", peak, 2, True, f"{seconds:.0f} s a band")
