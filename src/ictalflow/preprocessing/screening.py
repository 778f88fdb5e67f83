"""Find the contacts and the stretches of a recording that hold signal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ictalflow.dataset.bids.events import bad_spans
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.formats.opening import SignalFile
from ictalflow.dataset.recording import Recording

_BLOCK_VALUES = 4_000_000
_DEAD_S = 0.1
# A contact whose range is this share of the median contact's holds only rounding.
_FLAT_SHARE = 1e-6
_QUIET_SHARE = 0.1


@dataclass(frozen=True)
class Stretch:
    """Samples `start` to `stop` with no gap, the first at `time_s` from the start of the file."""

    start: int
    stop: int
    time_s: float

    def part(self, start: int, stop: int, sfreq: float) -> "Stretch":
        """The samples from `start` to `stop`."""
        return Stretch(start, stop, self.time_s + (start - self.start) / sfreq)

    def without(self, cuts: Sequence[tuple[int, int]], sfreq: float) -> list["Stretch"]:
        """What is left around `cuts`. A cut of no length splits the stretch."""
        parts, start = [], self.start
        for low, high in [*sorted(cuts), (self.stop, self.stop)]:
            if start < min(low, self.stop):
                parts.append(self.part(start, min(low, self.stop), sfreq))
            start = max(start, high)
        return parts


@dataclass(frozen=True)
class Signal:
    """The usable part of a recording, unfiltered. `dropped` maps channels to the reason."""

    file: SignalFile
    rows: list[int]
    stretches: list[Stretch]
    dropped: dict[str, str]
    notes: list[str]

    @property
    def contacts(self) -> list[str]:
        """The contacts that are analysed."""
        names = self.file.contacts
        return [names[row] for row in self.rows]

    @property
    def sfreq(self) -> float:
        """Samples per second."""
        return self.file.sfreq

    def read(self, start: int, stop: int, contacts: slice = slice(None)) -> NDArray[np.float64]:
        """Microvolts, as (contacts, samples)."""
        return self.file.read(self.rows[contacts], start, stop)


def _marked_stretches(recording: Recording) -> list[Stretch]:
    file = recording.file
    spans = bad_spans(recording.listed_events + file.annotations, recording.conventions)
    ends = [sample for sample, _ in file.pieces[1:]] + [file.n_samples]
    stretches = []
    for (start, time_s), stop in zip(file.pieces, ends, strict=True):
        cuts = [
            (
                start + round((low - time_s) * file.sfreq),
                start + round((high - time_s) * file.sfreq),
            )
            for low, high in spans
        ]
        stretches += Stretch(start, stop, time_s).without(cuts, file.sfreq)
    return stretches


def _blocks(file: SignalFile, stretch: Stretch) -> Iterator[tuple[int, NDArray[np.float64]]]:
    """Blocks that share one sample with the block before."""
    rows = range(len(file.contacts))
    size = _BLOCK_VALUES // len(rows)
    for start in range(stretch.start, max(stretch.stop - 1, stretch.start + 1), size):
        yield start, file.read(rows, start, min(start + size + 1, stretch.stop))


def _add_runs(runs: list[tuple[int, int]], mask: NDArray[np.bool_], start: int, reach: int) -> None:
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)) + start
    for low, high in zip(edges[::2].tolist(), (edges[1::2] + reach).tolist(), strict=True):
        if runs and low < runs[-1][1]:
            runs[-1] = (runs[-1][0], high)
        else:
            runs.append((low, high))


class _Survey:
    """Each contact's range and gaps, leaving out times at which every contact is dead."""

    def __init__(self, file: SignalFile) -> None:
        self.file = file
        count = len(file.contacts)
        self.low, self.high = np.full(count, np.inf), np.full(count, -np.inf)
        self.has_nan = np.zeros(count, bool)

    def live_parts(self, stretch: Stretch) -> list[Stretch]:
        still: list[tuple[int, int]] = []
        absent: list[tuple[int, int]] = []
        for start, data in _blocks(self.file, stretch):
            missing = ~np.isfinite(data)
            gone = np.asarray(missing.all(axis=0))
            same = ((data[:, 1:] == data[:, :-1]) | missing[:, 1:]).all(axis=0)
            _add_runs(still, same & ~gone[1:], start, reach=1)
            _add_runs(absent, gone, start, reach=0)
            live = ~(gone | np.append(same, True) | np.insert(same, 0, False))
            self.has_nan |= (missing & ~gone).any(axis=1)
            use = live & ~missing
            self.low = np.minimum(self.low, data.min(axis=1, where=use, initial=np.inf))
            self.high = np.maximum(self.high, data.max(axis=1, where=use, initial=-np.inf))
        long = _DEAD_S * self.file.sfreq
        dead = [run for run in still if run[1] - run[0] >= long or run[1] == self.file.n_samples]
        return stretch.without(dead + absent, self.file.sfreq)


def open_signal(recording: Recording) -> Signal:
    """Read through the recording once, and keep what is signal."""
    file = recording.file
    survey = _Survey(file)
    marked = _marked_stretches(recording)
    stretches = [part for stretch in marked for part in survey.live_parts(stretch)]
    spread = np.maximum(survey.high - survey.low, 0.0)
    flat = spread <= _FLAT_SHARE * np.median(spread)
    dropped = {channel.name: channel.dropped for channel in file.channels if channel.dropped}
    for name, has_nan, is_flat in zip(file.contacts, survey.has_nan, flat, strict=True):
        if has_nan or is_flat:
            dropped[name] = "holds NaN" if has_nan else "flat"
    rows = [row for row, name in enumerate(file.contacts) if name not in dropped]
    if not rows or not stretches:
        raise Fault(
            f"{file.path.name} holds no signal: it is all flat, NaN or marked bad. "
            "Export it again, or list the recording under exclude."
        )
    notes = list(file.notes)
    if quiet := [
        file.contacts[row] for row in rows if spread[row] < _QUIET_SHARE * np.median(spread)
    ]:
        notes.append(f"Kept, but under a tenth of the usual amplitude: {', '.join(quiet)}.")
    in_marked, in_use = (sum(s.stop - s.start for s in group) for group in (marked, stretches))
    for count, cause in (
        (file.n_samples - in_marked, "marked bad"),
        (in_marked - in_use, "of padding or dropout"),
    ):
        if count:
            notes.append(f"Left out {count / file.sfreq:.3g} s {cause}.")
    if len(stretches) > 1:
        notes.append(f"The signal has {len(stretches) - 1} gaps; no window crosses one.")
    return Signal(file, rows, stretches, dropped, notes)
