"""The jackknife of fragility, which refits the linear models without the removed contacts."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ictalflow.analyses.confidence.draws import Array, Flags, draw_contacts
from ictalflow.dataset.recording import Recording
from ictalflow.dynamics.heatmap import normalise, norms_of, target_points
from ictalflow.dynamics.models import ezfragility_scale, fit_models
from ictalflow.dynamics.threads import map_chunks
from ictalflow.preprocessing.prepared import Preprocessed
from ictalflow.progress import tracked
from ictalflow.results.arrays import add_variable, create_arrays
from ictalflow.results.heatmaps import Heatmap, contact_means, summary_windows
from ictalflow.settings.base import Span
from ictalflow.settings.preprocessing import Preprocessing
from ictalflow.settings.report import Jackknife
from ictalflow.signal.windows import batches, cut_windows, window_length
from ictalflow.streams import stream


def spread_windows(heatmap: Heatmap, span_s: Span, most: int) -> NDArray[np.intp]:
    """Up to `most` of the windows behind each contact's mean, from the middles of equal parts."""
    averaged = np.flatnonzero(summary_windows(heatmap, span_s))
    count = min(most, len(averaged))
    return np.asarray(averaged[(2 * np.arange(count) + 1) * len(averaged) // (2 * count)])


def _read_windows(signal: Preprocessed, times_s: Array, window_s: float) -> Array:
    length, parts = window_length(signal.sfreq, window_s), []
    for stretch in signal.stretches:
        starts = stretch.start + np.rint((times_s - stretch.time_s) * signal.sfreq).astype(np.intp)
        starts = starts[(starts >= stretch.start) & (starts + length <= stretch.stop)]
        for run in batches(starts, length, signal.block_samples):
            own = starts[run]
            data = signal.read(int(own[0]), int(own[-1]) + length)
            parts.append(cut_windows(data, own - own[0], length))
    return np.concatenate(parts)


def refit_fragility(
    recording: Recording,
    heatmap: Heatmap,
    span_s: Span,
    chosen: NDArray[np.intp],
    kept: Flags,
    threads: int = 1,
) -> Array:
    """(draws, contacts) mean fragility, NaN where removed, with the heatmap's own settings.

    Only the `chosen` windows are refitted. The change that removal makes in them is added to the
    mean of all windows, so the spread reflects the contacts sampled rather than the windows.
    With every window chosen, this is the fragility of a recording of the kept contacts alone.
    """
    stored = heatmap.attributes
    preprocessing = Preprocessing.model_validate_json(stored["preprocessing"])
    times_s = heatmap.time_s[chosen] + stored["time_origin_s"]
    windows = _read_windows(Preprocessed(recording, preprocessing), times_s, stored["window_s"])
    if stored["method"] == "ezfragility":
        windows /= ezfragility_scale(stored["peak_uv"])
    points = target_points(stored["z"], float(stored["sfreq_hz"]))
    # Prewhitening filters each contact in its own way, after which no reference can be redone.
    rereference = preprocessing.reference == "average" and not preprocessing.prewhiten_order

    def refit(rows: Flags) -> Array:
        own = windows[:, rows]
        if rereference:
            own -= own.mean(axis=1, keepdims=True)

        def work(chunk: slice) -> Array:
            models = fit_models(own[chunk], stored["first_ridge"], stored["method"])
            return normalise(norms_of(models.state, points, stored["side"]))

        return np.hstack(map_chunks(work, len(own), own.shape[1], threads))

    means, before = contact_means(heatmap, span_s), heatmap.values[:, chosen]
    drawn = np.full(kept.shape, np.nan)
    for draw, rows in enumerate(tracked(kept, "jackknife")):
        change = refit(rows) - before[rows]
        if (fitted := np.isfinite(change).all(axis=0)).any():
            drawn[draw, rows] = means[rows] + change[:, fitted].mean(axis=1)
    return drawn


def write_refits(
    recording: Recording,
    heatmap: Heatmap,
    span_s: Span,
    settings: Jackknife,
    seed: int,
    folder: Path,
    threads: int = 1,
) -> str:
    """Write `<recording>_jackknife.nc`, and say what was refitted."""
    rng = stream(seed, "confidence", "fragility", recording.name)
    everyone = np.ones(len(heatmap.contacts), bool)
    kept = draw_contacts(everyone, settings.removed_percent, settings.fragility_draws, rng)
    chosen = spread_windows(heatmap, span_s, settings.fragility_windows)
    drawn = refit_fragility(recording, heatmap, span_s, chosen, kept, threads)
    path, sizes = folder / f"{recording.name}_jackknife.nc", {"draw": len(kept)}
    with create_arrays(path, heatmap.contacts, sizes | {"time": len(chosen)}, {}) as file:
        add_variable(file, "time", ["time"], "start of the window (s)", heatmap.time_s[chosen])
        add_variable(file, "fragility", ["draw", "contact"], "mean; NaN where removed", drawn)
    return (
        f"Fragility's jackknife refitted {len(chosen)} of "
        f"{summary_windows(heatmap, span_s).sum()} windows in each of {len(kept)} draws."
    )
