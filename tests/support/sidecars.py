"""Synthetic signals written to fit the sidecars of the public datasets."""

import csv
import json
import re
import shutil
from pathlib import Path

import numpy as np


def _rows(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def _brainvision_header(path, names, sfreq):
    lines = ["Brain Vision Data Exchange Header File Version 1.0", "[Common Infos]"]
    lines += ["Codepage=UTF-8", f"DataFile={path.stem}.eeg", f"MarkerFile={path.stem}.vmrk"]
    lines += ["DataFormat=BINARY", "DataOrientation=MULTIPLEXED", f"NumberOfChannels={len(names)}"]
    lines += [f"SamplingInterval={1e6 / sfreq}", "[Binary Infos]", "BinaryFormat=INT_16"]
    lines += ["[Channel Infos]", *(f"Ch{n + 1}={name},,0.1,µV" for n, name in enumerate(names))]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    markers = "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"
    path.with_suffix(".vmrk").write_text(markers)


def _edf_header(names, sfreq, seconds):
    count = len(names)
    fixed = [("0", 8), ("X", 80), ("X", 80), ("01.01.00", 8), ("00.00.00", 8)]
    fixed += [(256 * (count + 1), 8), ("", 44), (seconds, 8), (1, 8), (count, 4)]
    fields = [(name, 16) for name in names]
    same = [("", 80), ("uV", 8), (-3276.8, 8), (3276.7, 8), (-32768, 8), (32767, 8), ("", 80)]
    for field in [*same, (round(sfreq), 8), ("", 32)]:
        fields += [field] * count
    return "".join(str(value).ljust(width) for value, width in fixed + fields).encode("latin-1")


def fill_dataset(reference_data, name, root, with_signal=(), around_s=12):
    """Copy a dataset's sidecars, and add sparse signal files of the right length (EDF for MEF3).

    Participants in `with_signal` get noise from `around_s` before their first seizure marker to
    as long after it, or over the start of a file with none. All else is zeros, read as padding.
    """
    shutil.copytree(reference_data / "sidecars" / name, root, copy_function=shutil.copyfile)
    for folder in [root, *filter(lambda path: path.is_dir(), root.rglob("*"))]:
        folder.chmod(0o755)
    listing = reference_data / "sidecars" / f"{name}_signal_files.txt"
    for index, relative in enumerate(listing.read_text().split()):
        path = root / relative
        stem = path.name.rpartition("_")[0]
        names = [row["name"] for row in _rows(path.with_name(f"{stem}_channels.tsv"))]
        described = next(filter(Path.exists, [path.with_suffix(".json"), *root.glob("*_eeg.json")]))
        metadata = json.loads(described.read_text(encoding="utf-8-sig"))
        sfreq = metadata["SamplingFrequency"]
        seconds = int(metadata.get("RecordingDuration", 600)) + 1
        path = path.with_suffix(".edf") if path.suffix == ".mefd" else path
        edf, rate = path.suffix == ".edf", round(sfreq)
        header = _edf_header(names, sfreq, seconds) if edf else b""
        if not edf:
            _brainvision_header(path, names, sfreq)
        with (path if edf else path.with_suffix(".eeg")).open("wb") as file:
            file.write(header)
            file.truncate(len(header) + 2 * len(names) * rate * seconds)
            if relative.partition("/")[0] in with_signal:
                events = path.with_name(f"{stem}_events.tsv")
                marks = _rows(events) if events.exists() else []
                marks = [m for m in marks if re.search("(?i)onset|sz start", m["trial_type"])]
                onsets = [float(mark["onset"]) for mark in marks]
                first = max(int(min(onsets, default=0)) - around_s, 0)
                count = min(2 * around_s, seconds - first)
                rng = np.random.default_rng(index)
                shape = (count, len(names), rate) if edf else (count, rate, len(names))
                file.seek(len(header) + 2 * len(names) * rate * first)
                file.write(rng.normal(0, 500, shape).astype("<i2").tobytes())
    return root
