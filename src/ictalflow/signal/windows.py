"""Sliding windows given in seconds, at rates that are rarely whole."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray


def window_length(sfreq: float, window_s: float) -> int:
    """Samples in a window."""
    return round(window_s * sfreq)


def window_starts(n_samples: int, sfreq: float, window_s: float, step_s: float) -> NDArray[np.intp]:
    """The first sample of each whole window. Each is rounded alone, so none drifts."""
    if not (sfreq > 0 and window_length(sfreq, window_s) >= 2 and step_s * sfreq >= 1 - 1e-9):
        raise ValueError(
            f"At {sfreq:g} Hz, a window of {window_s:g} s must hold two samples "
            f"and a step of {step_s:g} s one."
        )
    last = n_samples - window_length(sfreq, window_s)
    count = max(int((last + 0.5) / (step_s * sfreq)) + 1, 0)
    starts = np.rint(np.arange(count) * (step_s * sfreq)).astype(np.intp)
    return np.asarray(starts[starts <= last])


def cut_windows(
    data: NDArray[np.float64], starts: NDArray[np.intp], length: int
) -> NDArray[np.float64]:
    """Copy (contacts, samples) into (windows, contacts, length)."""
    return np.ascontiguousarray(sliding_window_view(data, length, axis=1).swapaxes(0, 1)[starts])


def batches(starts: NDArray[np.intp], length: int, max_samples: int) -> list[slice]:
    """Runs of windows whose span, and whose summed length, stay within `max_samples`."""
    runs, first = [], 0
    while first < len(starts):
        in_reach = int(np.searchsorted(starts, starts[first] + max_samples - length, "right"))
        last = max(min(in_reach, first + max_samples // length), first + 1)
        runs.append(slice(first, last))
        first = last
    return runs
