"""The same eight contacts of noise, in each format."""

import datetime
import json

import edfio
import mne
import numpy as np

from support import bids

RATE = 200
NAMES = [f"{stem}{n}" for stem in "AB" for n in range(1, 5)]
DATA = bids.noise(8, 20 * RATE).round(1)


def sidecars(root, names=NAMES, events=(), meta=None, **columns):
    """channels.tsv, unless `names` is None; events.tsv from mappings; and the JSON."""

    def table(suffix, rows):
        lines = [rows[0], *(row.values() for row in rows)]
        text = "".join("\t".join(map(str, line)) + "\n" for line in lines)
        bids.sidecar(root, suffix).write_text(text, encoding="utf-8")

    if names:
        table("channels.tsv", [{"name": n, "type": "SEEG", "units": "uV"} | columns for n in names])
    if events:
        table("events.tsv", list(events))
    bids.sidecar(root, "ieeg.json").write_text(
        json.dumps({"PowerLineFrequency": 50} | (meta or {}))
    )


def edf_signal(name, row, unit="uV", rate=RATE):
    return edfio.EdfSignal(row, rate, label=name, physical_dimension=unit)


def edf(root, data=DATA, names=NAMES, unit="uV", extra=(), annotations=()):
    signals = [edf_signal(name, row, unit) for name, row in zip(names, data, strict=True)]
    path = bids.sidecar(root, "ieeg.edf")
    edfio.Edf([*signals, *extra], annotations=annotations).write(path)
    return path


def brainvision(root, unit, scale=1.0):
    bids.write(root, DATA * scale, RATE, NAMES)
    path = bids.sidecar(root, "ieeg.vhdr")
    lines = path.read_text(encoding="utf-8").splitlines()
    lines = [f"{line.rpartition(',')[0]},{unit}" if line[:2] == "Ch" else line for line in lines]
    path.write_text("\n".join(lines), encoding="utf-8")


def raw(data=DATA, kinds="seeg"):
    return mne.io.RawArray(data * 1e-6, mne.create_info(NAMES, RATE, kinds), verbose="error")


def mef(root, rows=None, unit="microvolts", gap_s=0, note=None):
    """With `gap_s`, the clock jumps after 10 s. `note` is a time and a text."""
    from pymef.mef_session import MefSession

    session = MefSession(str(bids.sidecar(root, "ieeg.mefd")), "", False, new_session=True)
    origin = 946_684_800_000_000
    person = {"recording_time_offset": 0}
    for name, row in (rows or dict(zip(NAMES, DATA, strict=True))).items():
        rate, steps = len(row) // 20, (10 * row).round().astype("i4")
        about = {
            "sampling_frequency": rate,
            "units_conversion_factor": 0.1,
            "units_description": unit.encode(),
            "start_sample": 0,
        }
        place = (name, 0, "", "")
        session.write_mef_ts_segment_metadata(*place, origin, origin + 10**7, about, person)
        session.write_mef_ts_segment_data(*place, rate, steps[: 10 * rate])
        later = [origin + round((seconds + gap_s) * 1e6) for seconds in (10, 20)]
        session.append_mef_ts_segment_data(*place, *later, rate, steps[10 * rate :], bool(gap_s))
    if note:
        record = {"type": "Note", "time": origin + note[0] * 10**6, "text": note[1]}
        session.write_mef_records("", "", origin, origin + 10**8, 0, [record])


def nwb(root, **clock):
    import pynwb

    file = pynwb.NWBFile("simulated", "1", datetime.datetime(2000, 1, 1, tzinfo=datetime.UTC))
    group = file.create_electrode_group("G", "grid", "brain", file.create_device("amplifier"))
    file.add_electrode_column("label", "name")
    for name in NAMES:
        file.add_electrode(group=group, location="brain", label=name)
    rows = file.create_electrode_table_region(list(range(8)), "all")
    file.add_acquisition(
        pynwb.ecephys.ElectricalSeries("s", DATA.T, rows, conversion=1e-6, **clock)
    )
    with pynwb.NWBHDF5IO(bids.sidecar(root, "ieeg.nwb"), "w") as writer:
        writer.write(file)


def epochs():
    """Five of 4 s."""
    trials = np.swapaxes(DATA.reshape(8, 5, -1), 0, 1) * 1e-6
    events = np.array([[4 * RATE * n, 0, 1] for n in range(5)])
    return mne.EpochsArray(trials, mne.create_info(NAMES, RATE, "eeg"), events, verbose="error")
