"""Tell the power line's frequency from a recording's spectrum."""

import numpy as np

from ictalflow.dataset.formats.opening import SignalFile

_CANDIDATES_HZ = (50.0, 60.0)
_WINDOW_S, _WINDOWS, _CONTACTS = 2.0, 20, 64
_LINE_DB = 2.0


def _prominences_db(file: SignalFile) -> dict[float, list[float]]:
    """How far each candidate's harmonics stand above their surroundings, in the median contact."""
    size = min(round(_WINDOW_S * file.sfreq), file.n_samples)
    count = min(_WINDOWS, 2 * file.n_samples // size - 1)
    rows = list(range(0, len(file.contacts), -(-len(file.contacts) // _CONTACTS)))
    power = np.zeros((len(rows), size // 2 + 1))
    for start in np.linspace(0, file.n_samples - size, count).astype(int):
        data = np.nan_to_num(file.read(rows, start, start + size), posinf=0, neginf=0)
        data = (data - data.mean(axis=1, keepdims=True)) * np.hanning(size)
        power += np.abs(np.fft.rfft(data)) ** 2
    power, hz = power[power.min(axis=1) > 0], np.fft.rfftfreq(size, 1 / file.sfreq)
    found: dict[float, list[float]] = {mains: [] for mains in _CANDIDATES_HZ}
    for mains, own in found.items():
        for line in (mains, 2 * mains, 3 * mains):
            away = np.abs(hz - line)
            at, around = away <= 0.6, (away >= 2) & (away <= 6)
            if line + 2 < file.sfreq / 2 and len(power) and at.any():
                ratios = power[:, at].mean(axis=1) / power[:, around].mean(axis=1)
                own.append(float(10 * np.log10(np.median(ratios))))
    return found


def find_mains(file: SignalFile) -> float | None:
    """50 or 60, where one of them shows as a peak or as a filter's notch; otherwise None."""
    prominences = _prominences_db(file)
    # Few values make a rough spectrum, in which a line must stand out further.
    values = min(len(file.contacts), _CONTACTS) * min(
        file.n_samples / file.sfreq, _WINDOWS * _WINDOW_S
    )
    least_db = _LINE_DB + 20 / np.sqrt(values)
    for sign in (1, -1):
        sizes = {hz: max((sign * db for db in own), default=0.0) for hz, own in prominences.items()}
        other, best = sorted(sizes, key=sizes.__getitem__)
        if sizes[best] >= max(sizes[other], 0) + least_db:
            return best
    return None
