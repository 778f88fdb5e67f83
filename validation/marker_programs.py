"""The added markers beside what other people's programs gave on the same real signal."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import butter, sosfiltfilt

from ictalflow.dataset.cohort import Cohort
from ictalflow.dataset.recording import Recording
from ictalflow.dynamics.source_sink import sink_measures
from ictalflow.markers.builtin.epileptogenicity import MARKER as EPILEPTOGENICITY
from ictalflow.markers.windows import time_course
from ictalflow.preprocessing.prepared import Preprocessed
from ictalflow.settings.markers import Markers
from ictalflow.settings.preprocessing import Preprocessing
from ictalflow.signal import staba
from ictalflow.signal.energy_ratio import page_hinkley, raw_index

AS_RECORDED = Preprocessing(notch="none", band_hz=(None, None), reference="none")


def clip(data: Path, name: str) -> Recording:
    """The first recording of a subject, as the expected results name it."""
    cohort = Cohort(data / ("seizure" if name == "pt01_30s" else "recordings"))
    subject = f"sub-{name.removesuffix('_30s')}_"
    return cohort.recording(next(own for own in cohort.entries if own.startswith(subject)))


def _expected(data: Path, name: str) -> pd.DataFrame:
    return pd.read_csv(data / "expected" / f"{name}.tsv", sep="\t")


def _samples(recording: Recording) -> tuple[list[str], np.ndarray]:
    file = recording.file
    return file.contacts, file.read(range(len(file.contacts)), 0, file.n_samples)


def hfo_events(data: Path, name: str) -> tuple[set[tuple], set[tuple]]:
    """Our events and RIPPLELAB's, as (band, channel, first sample, stop)."""
    recording = clip(data, name)
    (contacts, samples), sfreq = _samples(recording), recording.file.sfreq
    if name == "zurich01":
        pairs = Preprocessed(recording, AS_RECORDED).variant(reference="bipolar").reference
        contacts, samples = (
            pairs.names,
            pairs.apply(samples[[contacts.index(c) for c in pairs.contacts]]),
        )
    ours = set()
    for band in [(80, 250), (250, 500)][: 1 + (sfreq > 1000)]:
        passed = sosfiltfilt(butter(4, band, "bandpass", fs=sfreq, output="sos"), samples)
        block = staba.Block(0, passed, slice(0, passed.shape[1]))
        found = zip(*staba.detect(lambda block=block: [block], sfreq), strict=True)
        ours |= {(f"{band[0]}-{band[1]}", contacts[row], *span) for row, *span in found}
    theirs = _expected(data, "hfo_ripplelab_ste").set_index("recording").loc[name]
    return ours, set(theirs.itertuples(index=False, name=None))


def index_from_their_ratio(data: Path, name: str) -> tuple[bool, float]:
    """Whether the alarms and detections equal theirs, and the largest difference in the index."""
    ratio = _expected(data, f"ei_energy_ratio_cnnp_{name}").set_index("centre_s").T
    theirs = (
        _expected(data, "ei_index").set_index(["recording", "contact"]).loc[name].loc[ratio.index]
    )
    detection, alarm = page_hinkley(ratio.to_numpy(), 0.5, 15.0)
    index, rang = raw_index(ratio.to_numpy(), detection, 0.2), theirs.alarm.to_numpy() == 1
    same = (
        np.array_equal(alarm >= 0, rang)
        and np.array_equal(alarm[rang], theirs.alarm_window[rang])
        and np.array_equal(detection[rang], theirs.detection_window[rang])
    )
    return same, float(np.abs(index / index.max() - theirs.ei)[rang].max())


def ratio_correlation(data: Path, name: str) -> float:
    """The correlation of our log energy ratio with theirs, whose fast band ends at 140 Hz."""
    signal = Preprocessed(clip(data, name), Preprocessing() if name == "umf001" else AS_RECORDED)
    settings = Markers(epileptogenicity={"fast_hz": (12.4, 140)})
    ours = time_course(EPILEPTOGENICITY, settings, signal, signal.stretches)
    theirs = _expected(data, f"ei_energy_ratio_cnnp_{name}")[ours.contacts].to_numpy().T
    count = min(theirs.shape[1], len(ours.time_s))
    logs = [np.log(ratio[:, :count]).ravel() for ratio in (ours.values, theirs)]
    return float(np.corrcoef(logs)[0, 1])


def sink_difference(data: Path, name: str) -> float:
    """The largest relative difference from their three measures, with models fitted their way."""
    recording = clip(data, name)
    contacts, samples = _samples(recording)
    length, states = round(round(recording.file.sfreq, -1) / 2), []
    samples = samples[:, :6000] if name == "umf001" else samples
    for start in range(0, samples.shape[1] - length + 1, length):
        window = samples[:, start : start + length]
        before = np.vstack([window[:, :-1], np.ones(length - 1)])
        states.append(np.linalg.lstsq(before.T, window[:, 1:].T)[0][:-1].T)
    ours = np.vstack(sink_measures(np.mean(states, axis=0)[None])).T
    theirs = _expected(data, "source_sink_lavelle").set_index(["recording", "contact"]).loc[name]
    wanted = theirs.loc[contacts, ["sink", "source_influence", "sink_connectivity"]].to_numpy()
    return float(np.abs(ours - wanted).max() / np.abs(wanted).max())
