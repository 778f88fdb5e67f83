"""From one recording to its table of spikes and their mean phase-slope network."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ictalflow.analyses.spikes.detection import (
    detect,
    detector_signal,
    group_detections,
    lone_detections,
)
from ictalflow.analyses.spikes.example import write_example
from ictalflow.analyses.spikes.marks import Spike, marked_spikes, spikes_of_table
from ictalflow.analyses.spikes.planning import corrected_path
from ictalflow.analyses.spikes.selection import USED, epoch_start, interictal_stretches, verdicts
from ictalflow.connectivity.phase_slope import (
    phase_slope_index,
    reference_phase_slope_index,
    slope_bins,
)
from ictalflow.dataset.faults import Skip
from ictalflow.dataset.recording import Recording
from ictalflow.dataset.tables import read_table
from ictalflow.preprocessing.prepared import Preprocessed, describe_dropped
from ictalflow.preprocessing.screening import Stretch
from ictalflow.progress import tracked
from ictalflow.results.arrays import add_variable, create_arrays
from ictalflow.results.outflow import outflow, outflow_z
from ictalflow.results.tables import write_json, write_rows
from ictalflow.settings.spikes import SPIKE_PATTERN, SlopeIndex, Spikes
from ictalflow.signal.spectra import tapers
from ictalflow.signal.spikes import Detections
from ictalflow.signal.windows import batches, cut_windows, window_length

Array = NDArray[np.float64]
EVENT_COLUMNS = (
    "onset",
    "duration",
    "trial_type",
    "population",
    "contacts",
    "spike_source",
    "selection",
)
_BLOCK_VALUES = 4_000_000
_REMEDIES = {
    "marked": "Mark more, or set spikes.selection.source to detected.",
    "detected": "Use a longer recording, or correct the events table and feed it back.",
    "corrected": "Check the corrected table: its trial_type must say spike.",
}


@dataclass(frozen=True)
class _Found:
    """Spikes, where they came from, and the signal in which to show them."""

    spikes: list[Spike]
    spike_source: str
    signal: Preprocessed
    detections: Detections | None = None
    lone: Sequence[Spike] = ()


def _find(recording: Recording, signal: Preprocessed, settings: Spikes) -> _Found:
    selection = settings.selection
    if path := corrected_path(settings.corrected_events, recording.name):
        contacts = [channel.name for channel in recording.channels]
        spikes = spikes_of_table(read_table(path, ["onset"]), SPIKE_PATTERN, contacts)
        return _Found(spikes, "corrected", signal)
    marks = [] if selection.source == "detected" else marked_spikes(recording, selection.pattern)
    if marks or selection.source == "marked":
        return _Found(marks, "marked", signal)
    searched = detector_signal(recording, settings.detector)
    stretches = interictal_stretches(searched, recording.seizures, selection)
    found = detect(searched, stretches, settings.detector.threshold)
    spikes = group_detections(found, searched.contacts, settings.detector)
    lone = lone_detections(found, searched.contacts, settings.detector)
    return _Found(spikes, "detected", searched, found, lone)


def _epoch_length(sfreq: float, index: SlopeIndex) -> int:
    length = window_length(sfreq, index.epoch_s)
    try:
        tapers(length, index.half_bandwidth)
        slope_bins(length, sfreq, index.band_hz)
    except ValueError as error:
        raise Skip(f"spikes.index: {error}") from None
    return length


def _mean_index(
    signal: Preprocessed,
    stretches: Sequence[Stretch],
    starts: NDArray[np.intp],
    index: SlopeIndex,
    backend: str,
) -> Array:
    measure = reference_phase_slope_index if backend == "reference" else phase_slope_index
    length, runs = window_length(signal.sfreq, index.epoch_s), []
    for stretch in stretches:
        inside = starts[(starts >= stretch.start) & (starts < stretch.stop)]
        runs += [inside[run] for run in batches(inside, length, signal.block_samples)]
    total = np.zeros((len(signal.contacts),) * 2)
    for run in tracked(runs, "phase slope index"):
        epochs = cut_windows(signal.read(int(run[0]), int(run[-1]) + length), run - run[0], length)
        total += len(run) * measure(epochs, signal.sfreq, index.band_hz, index.half_bandwidth)
    return total / len(starts)


def _write_events(path: Path, found: _Found, said: Sequence[str]) -> None:
    listed = [(spike, "spike", why) for spike, why in zip(found.spikes, said, strict=True)]
    listed += [(spike, "lone spike", "too few contacts") for spike in found.lone]
    cells = sorted(
        (
            spike.onset_s,
            0,
            kind,
            spike.population,
            ", ".join(spike.contacts),
            found.spike_source,
            why,
        )
        for spike, kind, why in listed
    )
    write_rows(path, (dict(zip(EVENT_COLUMNS, row, strict=True)) for row in cells), EVENT_COLUMNS)


def _write_detections(path: Path, found: Detections, contacts: Sequence[str]) -> None:
    columns = ("onset", "peak_s", "contact", "envelope_uv")
    names = [contacts[row] for row in found.contact]
    rows = sorted(zip(found.onset_s, found.peak_s, names, found.height.round(3), strict=True))
    write_rows(path, (dict(zip(columns, row, strict=True)) for row in rows), columns)


def _write_index(path: Path, contacts: list[str], psi: Array, about: dict[str, object]) -> None:
    with create_arrays(path, contacts, {"target": len(contacts)}, about) as file:
        file.createVariable("target", str, ("target",))[:] = np.array(contacts, dtype=object)
        add_variable(file, "psi", ["contact", "target"], "positive when contact leads target", psi)
        add_variable(file, "outflow", ["contact"], "mean index towards the others", outflow(psi))
        add_variable(file, "outflow_z", ["contact"], "z-score over contacts", outflow_z(psi))


def _account(found: _Found, said: Sequence[str]) -> str:
    parts = [f"{count} {verdict}" for verdict, count in sorted(Counter(said).items())]
    return f"{len(said)} {found.spike_source} spikes" + (f": {', '.join(parts)}." if parts else ".")


def write_network(recording: Recording, settings: Spikes, backend: str, folder: Path) -> list[str]:
    """Write the events table, a summary, an example and the network; return notes.

    Too few spikes give no network, but still a table, since that is when it needs correcting.
    """
    selection, name = settings.selection, recording.name
    signal = Preprocessed(recording, settings.preprocessing, _BLOCK_VALUES)
    stretches = interictal_stretches(signal, recording.seizures, selection)
    length = _epoch_length(signal.sfreq, settings.index)
    found = _find(recording, signal, settings)
    starts = [epoch_start(spike.onset_s, length, stretches, signal.sfreq) for spike in found.spikes]
    said = verdicts(found.spikes, [start is not None for start in starts], selection.separation_s)
    _write_events(folder / f"{name}_events.tsv", found, said)
    if found.detections is not None:
        path = folder / f"{name}_detections.tsv"
        _write_detections(path, found.detections, found.signal.contacts)

    used = [row for row, verdict in enumerate(said) if verdict == USED]
    shown = used or [row for row, start in enumerate(starts) if start is not None]
    if shown:
        onset_s = found.spikes[shown[len(shown) // 2]].onset_s
        parts = interictal_stretches(found.signal, recording.seizures, selection)
        write_example(folder / f"{name}_example.nc", found.signal, parts, onset_s, found.detections)

    summary = {
        "recording": name,
        "spike_source": found.spike_source,
        "population": found.spikes[used[0]].population if used else None,
        "n_spikes": len(used),
        "n_found": len(said),
        "n_populations": len({spike.population for spike in found.spikes}),
        "duration_s": sum(part.stop - part.start for part in stretches) / signal.sfreq,
    }
    shortfall = None
    if len(used) < selection.min_spikes:
        shortfall = (
            f"Too few spikes: {len(used)} usable, and spikes.selection.min_spikes is "
            f"{selection.min_spikes}. {_account(found, said)} {_REMEDIES[found.spike_source]}"
        )
    else:
        chosen = np.array([starts[row] for row in used], np.intp)
        psi = _mean_index(signal, stretches, chosen, settings.index, backend)
        about = summary | settings.index.model_dump() | {"sfreq_hz": signal.sfreq}
        about |= {"backend": backend, "preprocessing": settings.preprocessing.model_dump_json()}
        if np.isnan(outflow_z(psi)).any():
            shortfall = "No contact leads another. Check that the contacts are not copies."
        else:
            _write_index(folder / f"{name}_psi.nc", signal.contacts, psi, about)
    write_json(folder / f"{name}_spikes.json", summary | {"shortfall": shortfall})

    notes = [_account(found, said), *signal.notes, *describe_dropped(signal.dropped)]
    if found.detections is not None and recording.mains_hz is None:
        notes.append("Mains was not removed, which hides spikes. Set inputs.mains_hz.")
    if settings.corrected_events and found.spike_source != "corrected":
        notes.append(f"spikes.corrected_events has no {name}_events.tsv.")
    if settings.index.band_hz[1] > signal.sfreq / 2:
        notes.append(f"The index's band is clipped to Nyquist ({signal.sfreq / 2:g} Hz).")
    return notes
