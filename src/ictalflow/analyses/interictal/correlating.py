"""Stream a recording into its mean correlation network, and those of its segments."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ictalflow.analyses.interictal.planning import no_window
from ictalflow.connectivity.matrices import as_network
from ictalflow.connectivity.pearson import correlation_windows
from ictalflow.dataset.faults import Skip
from ictalflow.dataset.quiet import quiet_spans
from ictalflow.dataset.recording import Recording
from ictalflow.preprocessing.prepared import Preprocessed, describe_dropped, window_grid
from ictalflow.preprocessing.screening import Stretch
from ictalflow.progress import tracked
from ictalflow.results.arrays import add_variable, create_arrays
from ictalflow.settings.interictal import MeanCorrelation

Array = NDArray[np.float64]


def choose_segments(n_windows: int, settings: MeanCorrelation) -> list[range]:
    """The windows of each segment, by length and then by time. Those of a length never overlap."""
    segments = []
    for size in sorted({max(round(s / settings.window_s), 1) for s in settings.segment_lengths_s}):
        slots = n_windows // size
        count = min(slots, settings.max_segments)
        firsts = (size * (number * slots // count) for number in range(count))
        segments += [range(first, first + size) for first in firsts]
    return segments


def _window_networks(
    signal: Preprocessed, window_s: float, stretches: list[Stretch], backend: str
) -> Iterator[Array]:
    for _, windows in signal.windows(window_s, window_s, stretches):
        for window in windows:
            if backend == "reference":
                with np.errstate(divide="ignore", invalid="ignore"):
                    network = as_network(np.corrcoef(window), window)
            else:
                network = correlation_windows(window[None])[0]
            yield network


def write_correlation(
    recording: Recording, settings: MeanCorrelation, folder: Path, backend: str = "fast"
) -> list[str]:
    """Write `<recording>_correlation.nc`, and return notes on what was done.

    One running sum serves every segment: its mean is the difference of the sums at its two ends.
    """
    signal = Preprocessed(recording, settings.preprocessing)
    notes = signal.notes + describe_dropped(signal.dropped)
    spans = quiet_spans(recording.seizures, settings.span_s, settings.seizure_margin_s)
    stretches = [stretch for span in spans for stretch in signal.within(*span)]
    _, times = window_grid(stretches, signal.sfreq, settings.window_s, settings.window_s)
    if not len(times):
        raise Skip(no_window(settings, bool(recording.seizures)))
    if recording.seizures:
        margin = f"{settings.seizure_margin_s:g} s or more"
        notes.append(f"Used only signal {margin} from a marked seizure (seizure_margin_s).")

    size = len(signal.contacts)
    upper, segments = np.triu_indices(size, 1), choose_segments(len(times), settings)
    sizes = {"target": size, "pair": len(upper[0]), "segment": len(segments)}
    attributes = {
        "recording": recording.name,
        "sfreq_hz": signal.sfreq,
        "settings": settings.model_dump_json(),
    }
    path = folder / f"{recording.name}_correlation.nc"
    with create_arrays(path, signal.contacts, sizes, attributes) as file:
        lengths = [len(segment) * settings.window_s for segment in segments]
        starts = [times[segment.start] for segment in segments]
        add_variable(file, "length_s", ["segment"], "signal in the segment (s)", lengths)
        add_variable(file, "start_s", ["segment"], "from the start of the file (s)", starts)
        stored = add_variable(
            file, "segments", ["segment", "pair"], "upper triangle, row by row", dtype="f4"
        )
        total, count = np.zeros(len(upper[0])), 0
        begun: dict[int, tuple[Array, int]] = {}
        networks = _window_networks(signal, settings.window_s, stretches, backend)
        for index, network in enumerate(tracked(networks, "correlating", len(times))):
            begun |= {row: (total, count) for row, s in enumerate(segments) if s.start == index}
            if np.isfinite(network).all():
                total, count = total + network[upper], count + 1
            for row in [row for row in begun if segments[row].stop == index + 1]:
                before, counted = begun.pop(row)
                stored[row] = (total - before) / (count - counted or np.nan)
        if not count:
            raise Skip("In every window some contact is flat. Mark such contacts bad.")
        mean = np.zeros((size, size))
        mean[upper] = total / count
        add_variable(file, "target", ["target"], "contact", np.array(signal.contacts, object), str)
        add_variable(file, "correlation", ["contact", "target"], "mean Pearson r", mean + mean.T)
        file.n_windows = count
    if count < len(times):
        notes.append(f"Left out {len(times) - count} windows in which a contact is flat.")
    return notes
