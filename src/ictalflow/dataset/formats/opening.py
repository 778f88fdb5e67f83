"""Open a signal file of any supported format, with its contacts joined to channels.tsv."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import mne
import numpy as np
from numpy.typing import NDArray

from ictalflow.dataset.bids.channels import Channel, channel_from_header
from ictalflow.dataset.bids.events import Event
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.formats.edf import read_edf_header
from ictalflow.dataset.formats.files import check_brainvision, require_content
from ictalflow.dataset.names import match, near_matches

MAX_CONTACTS = 1024
MAX_RATE_HZ = 32768.0
_MICROVOLTS = {"v": 1e6, "mv": 1e3, "uv": 1.0, "nv": 1e-3}
# The EDF units that MNE converts to volts. It passes any other through unscaled.
_SCALED_BY_MNE = ("uV", "\u00b5V", "\x83\xcaV", "mV")


@dataclass
class SignalFile:
    """An open file. `pieces` gives the first sample and the time of each gapless part."""

    path: Path
    channels: list[Channel]
    sfreq: float
    n_samples: int
    volts: Callable[[list[int], int, int], NDArray[np.float64]]
    picks: list[int]
    gains: NDArray[np.float64]
    annotations: list[Event] = field(default_factory=list)
    pieces: list[tuple[int, float]] = field(default_factory=lambda: [(0, 0.0)])
    notes: list[str] = field(default_factory=list)

    @property
    def contacts(self) -> list[str]:
        """The good contacts, in the order of channels.tsv."""
        return [channel.name for channel in self.channels if not channel.dropped]

    @property
    def duration_s(self) -> float:
        """From the first sample to the last, gaps included."""
        sample, time_s = self.pieces[-1]
        return time_s + (self.n_samples - sample) / self.sfreq

    def read(self, rows: Sequence[int], start: int, stop: int) -> NDArray[np.float64]:
        """Microvolts of the contacts at `rows`, as (contacts, samples)."""
        try:
            data = self.volts([self.picks[row] for row in rows], start, stop)
        except (OSError, ValueError, RuntimeError, AssertionError, TypeError, AttributeError):
            raise Fault(
                f"{self.path.name} is truncated or damaged near {start / self.sfreq:.0f} s. "
                "Copy or export it again."
            ) from None
        data *= self.gains[list(rows), None]
        return data


def _microvolts_per(unit: str) -> float | None:
    plain = re.sub("\u00c2\u00b5|\u00ce\u00bc|\u00b5|\u03bc|\x83\xca|(?i:micro)", "u", unit)
    return _MICROVOLTS.get(re.sub("olts?$", "", plain.strip().lower()))


def _join(
    path: Path, names: list[str], listed: list[Channel] | None
) -> tuple[list[Channel], dict[str, str]]:
    """Every channel, and the header's name for each good contact."""
    if listed is None:
        listed = [channel_from_header(name) for name in dict.fromkeys(names)]
    in_header = match([channel.name for channel in listed], list(dict.fromkeys(names)))
    unlisted = [name for name in dict.fromkeys(names) if name not in set(in_header.values())]
    good = [channel.name for channel in listed if not channel.dropped]
    for name in good:
        if name not in in_header:
            raise Fault(
                f"{path.name} has no channel {name}, which channels.tsv lists as good "
                f"({near_matches(name, unlisted or names)}). Correct the name or mark it bad."
            )
        if names.count(in_header[name]) > 1:
            raise Fault(f"{path.name} has two channels named {name}. Rename one or mark it bad.")
    if not 0 < len(good) <= MAX_CONTACTS:
        raise Fault(
            f"{path.name} has {len(good)} good contacts; 1 to {MAX_CONTACTS} can be read. "
            "Check the type and status columns of channels.tsv."
        )
    extra = [Channel(name, dropped="not listed in channels.tsv") for name in unlisted]
    return listed + extra, {name: in_header[name] for name in good}


def _from_raw(
    path: Path, raw: mne.io.BaseRaw, channels: list[Channel], in_header: Mapping[str, str]
) -> SignalFile:
    def volts(picks: list[int], start: int, stop: int) -> NDArray[np.float64]:
        return np.asarray(raw.get_data(picks, start, stop, verbose="error"))

    annotations = []
    for note in raw.annotations:
        text = re.sub(r"^New Segment/.*", "boundary", str(note["description"]))
        text = re.sub(r"^(Comment|Stimulus|Response|Event|Marker)/", "", text)
        annotations.append(Event(note["onset"] - raw.first_time, float(note["duration"]), text))
    picks = [raw.ch_names.index(name) for name in in_header.values()]
    gains = np.full(len(picks), 1e6)
    sfreq = float(raw.info["sfreq"])
    return SignalFile(path, channels, sfreq, int(raw.n_times), volts, picks, gains, annotations)


def _open_edf(path: Path, listed: list[Channel] | None) -> SignalFile:
    header = read_edf_header(path)
    channels, in_header = _join(path, header.names, listed)
    slots = {name: header.labels.index(label) for name, label in in_header.items()}
    # MNE upsamples every channel that it opens to the fastest, so choose the contacts first.
    usual = Counter(header.samples[slot] for slot in slots.values()).most_common(1)[0][0]
    for index, channel in enumerate(channels):
        if channel.name in slots and header.samples[slots[channel.name]] != usual:
            channels[index] = replace(channel, dropped="sampled at another rate")
            del in_header[channel.name]
    reader = mne.io.read_raw_bdf if header.sample_bytes == 3 else mne.io.read_raw_edf
    include = list(in_header.values())
    raw = reader(path, include=include, stim_channel=None, encoding="latin-1", verbose="error")
    file = _from_raw(path, raw, channels, in_header)

    notes = set()
    for row, channel in enumerate(channel for channel in channels if not channel.dropped):
        unit = header.units[slots[channel.name]]
        own, stated = _microvolts_per(unit), _microvolts_per(channel.units)
        if unit not in _SCALED_BY_MNE:
            file.gains[row] = own or stated or 1.0
        if not own and not stated:
            notes.add("Neither the header nor channels.tsv gives a unit: read as microvolts.")
        elif own and stated and own != stated:
            notes.add("The header and channels.tsv give different units: the header's were used.")
    file.notes += sorted(notes)

    if header.discontinuous:
        starts, file.annotations = header.timeline()
        for record, start in enumerate(starts):
            sample, time_s = file.pieces[-1]
            if abs(start - time_s - (record * usual - sample) / file.sfreq) > 1 / file.sfreq:
                file.pieces.append((record * usual, start))
    return file


def _open_nwb(path: Path, listed: list[Channel] | None) -> SignalFile:
    from ictalflow.dataset.formats.nwb import NwbSeries

    series = NwbSeries(path)
    channels, in_header = _join(path, series.names, listed)
    picks = [series.names.index(name) for name in in_header.values()]
    gains = np.full(len(picks), 1e6)
    return SignalFile(path, channels, series.sfreq, series.n_samples, series.read, picks, gains)


def _open_with_mne(path: Path, listed: list[Channel] | None) -> SignalFile:
    if path.suffix.lower() == ".vhdr":
        check_brainvision(path)
    raw = mne.io.read_raw(path, verbose="error")
    return _from_raw(path, raw, *_join(path, list(raw.ch_names), listed))


def _check_against_sidecar(file: SignalFile, metadata: Mapping[str, Any]) -> None:
    name = file.path.name
    if not 0 < file.sfreq <= MAX_RATE_HZ:
        raise Fault(f"{name} is sampled at {file.sfreq:g} Hz, beyond 32 kHz. Downsample it first.")
    rate, length = metadata.get("SamplingFrequency"), metadata.get("RecordingDuration")
    if isinstance(rate, int | float) and abs(rate - file.sfreq) > 0.01 * file.sfreq:
        file.notes.append(
            f"The sidecar says {rate:g} Hz and the header {file.sfreq:g} Hz: the header's was used."
        )
    if isinstance(length, int | float) and file.duration_s < length - max(1.0, 0.01 * length):
        file.notes.append(
            f"{name} holds {file.duration_s:.1f} s but its sidecar says {length:.1f} s. "
            "Check that the file is complete."
        )


def open_file(path: Path, listed: list[Channel] | None, metadata: Mapping[str, Any]) -> SignalFile:
    """Read the header and the last sample. `listed` is channels.tsv, if there is one."""
    require_content(path)
    openers = {".edf": _open_edf, ".bdf": _open_edf, ".nwb": _open_nwb}
    try:
        with warnings.catch_warnings(action="ignore"):
            file = openers.get(path.suffix.lower(), _open_with_mne)(path, listed)
    except (Fault, MemoryError):
        raise
    except Exception as error:
        # A reader's own message may quote the header, which may name the patient.
        raise Fault(
            f"{path.name} cannot be read ({type(error).__name__}): it is truncated, damaged or "
            "not of the format that its name says. Copy or export it again."
        ) from None
    _check_against_sidecar(file, metadata)
    file.read([0], max(file.n_samples - 1, 0), file.n_samples)
    return file
