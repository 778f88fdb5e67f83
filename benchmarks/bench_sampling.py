"""The jackknife against bctpy, and coherence and PLV against mne-connectivity."""

import numpy as np
from mne_connectivity import spectral_connectivity_epochs, spectral_connectivity_time
from numpy.typing import NDArray

from benchmarks.timing import best_times, report
from ictalflow.connectivity import coherence, plv
from ictalflow.graph import jackknife

SFREQ, WINDOW_S = 1000.0, 2.5
BANDS = {
    "delta": (2, 4),
    "theta": (4, 8),
    "alpha": (8, 13),
    "beta": (13, 30),
    "gamma": (30, 90),
    "highgamma": (90, 300),
}


def _signal(contacts: int, seconds: float) -> NDArray[np.float64]:
    """Noise that nearby contacts share."""
    rng = np.random.default_rng(0)
    places = rng.random((contacts, 3))
    mixing = np.exp(-8 * np.linalg.norm(places[:, None] - places, axis=2))
    return mixing @ rng.normal(size=(contacts, round(seconds * SFREQ)))


def _network(contacts: int) -> NDArray[np.float64]:
    return coherence(_signal(contacts, 1), SFREQ, {"highgamma": (95, 105)}).values[0, 0]


def _jackknife() -> None:
    weights = _network(84)
    fast, slow = best_times(
        lambda: jackknife(weights, n=500), lambda: jackknife(weights, n=3, backend="reference")
    )
    fast, slow = fast / 500, slow / 3
    detail = f"{1e3 * fast:.2f} ms against {1e3 * slow:.0f} ms a draw"
    report("jackknife of 84 contacts, times bctpy", slow / fast, 100, detail=detail)
    for contacts, draws in ((40, 500), (80, 200), (160, 50), (320, 10)):
        weights = _network(contacts)
        (seconds,) = best_times(lambda w=weights, n=draws: jackknife(w, n=n), repeats=2)
        report(f"jackknife of {contacts} contacts, ms a draw", 1e3 * seconds / draws)


def _connectivity() -> None:
    count = 8
    data = _signal(128, count * WINDOW_S)
    window = data[None, :, : round(WINDOW_S * SFREQ)]
    lows, highs = zip(*BANDS.values(), strict=True)
    shared = {"sfreq": SFREQ, "fmin": lows, "fmax": highs, "faverage": True, "verbose": "error"}
    # One wavelet per band is the least work with which mne-connectivity gives PLV over time.
    centres = np.mean([lows, highs], axis=0)
    for ours, theirs in (
        (coherence, lambda: spectral_connectivity_epochs(window, method="coh", **shared)),
        (
            plv,
            lambda: spectral_connectivity_time(window, centres, method="plv", n_cycles=3, **shared),
        ),
    ):
        fast, slow = best_times(
            lambda f=ours: f(data, SFREQ, BANDS, WINDOW_S, WINDOW_S), theirs, repeats=2
        )
        detail = f"{1e3 * fast / count:.0f} ms against {1e3 * slow:.0f} ms a window"
        what = f"six-band {ours.__name__} of 128 contacts, times mne-connectivity"
        report(what, count * slow / fast, 20, detail=detail)


def main() -> None:
    """Print each ratio beside its goal."""
    _jackknife()
    _connectivity()
