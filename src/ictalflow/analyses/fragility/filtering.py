"""Write a recording's preprocessed signal, and a small outline of it for figures."""

import math
from pathlib import Path

import numpy as np

from ictalflow.dataset.faults import Skip
from ictalflow.dataset.recording import Recording
from ictalflow.preprocessing.prepared import Preprocessed, describe_dropped
from ictalflow.progress import tracked
from ictalflow.results.arrays import add_variable, create_arrays
from ictalflow.settings.preprocessing import Preprocessing

_TRACE_BINS = 2000


def write_filtered(
    recording: Recording,
    settings: Preprocessing,
    span_s: tuple[float | None, float | None],
    folder: Path,
) -> list[str]:
    """Write `signal.nc` and `traces.nc`, and return notes on what was done.

    Their times count from the first onset, or from the start of a file that has none.
    """
    signal = Preprocessed(recording, settings)
    seizures, notes = recording.seizures, signal.notes + describe_dropped(signal.dropped)
    origin = seizures[0].onset_s if seizures else 0.0
    stretches = signal.within(*(None if end is None else origin + end for end in span_s))
    if not stretches:
        raise Skip(f"It has no signal within span_s, counted from {origin:g} s.")
    if not 0 <= origin <= recording.file.duration_s:
        notes.append(f"The onset at {origin:g} s lies outside the signal.")

    lengths = [stretch.stop - stretch.start for stretch in stretches]
    attributes = {
        "recording": recording.name,
        "sfreq_hz": signal.sfreq,
        "time_origin_s": origin,
        "onsets_s": [seizure.onset_s - origin for seizure in seizures] or None,
        "offsets_s": [(seizure.offset_s or math.nan) - origin for seizure in seizures] or None,
        "onset_marker": seizures[0].marker if seizures else None,
        "preprocessing": settings.model_dump_json(),
        "notes": "\n".join(notes),
    }
    sizes = {"sample": sum(lengths), "stretch": len(stretches)}
    width = math.ceil(sum(lengths) / _TRACE_BINS)
    times, lows, highs = [], [], []
    with create_arrays(folder / "signal.nc", signal.contacts, sizes, attributes) as file:
        starts_s = [stretch.time_s - origin for stretch in stretches]
        add_variable(file, "stretch_samples", ["stretch"], "gapless samples", lengths, "i8")
        add_variable(file, "stretch_time", ["stretch"], "time of the first sample (s)", starts_s)
        values = add_variable(file, "signal", ["sample", "contact"], "microvolts")
        written = 0
        for block in tracked(signal.blocks(stretches), "filtering"):
            data = signal.read(block.start, block.stop)
            values[written : written + data.shape[1]] = data.T
            written += data.shape[1]
            bins = np.arange(0, data.shape[1], width)
            times.append(block.time_s - origin + bins / signal.sfreq)
            lows.append(np.minimum.reduceat(data, bins, axis=1))
            highs.append(np.maximum.reduceat(data, bins, axis=1))
        file.peak_uv = np.hstack(highs).max()

    time = np.concatenate(times)
    bin_s = {"bin_s": width / signal.sfreq}
    with create_arrays(folder / "traces.nc", signal.contacts, {"time": len(time)}, bin_s) as file:
        add_variable(file, "time", ["time"], "start of the bin (s)", time)
        for name, parts in (("low", lows), ("high", highs)):
            add_variable(file, name, ["contact", "time"], f"{name}est uV", np.hstack(parts), "f4")
    return notes
