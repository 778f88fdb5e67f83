"""Time, memory and temporary disk of `fragility`, for one hour of signal and for ten.

Eight contacts keep it short. It needs about 3 GB of disk.
"""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from benchmarks.bench_fragility import SFREQ, seizure_like
from benchmarks.timing import report
from benchmarks.whole_runs import ROOT, Cost, command
from ictalflow.results.simulated import write_recording

CONTACTS = 8


def _write(root: Path, hours: float) -> None:
    header = root / "sub-01" / "ieeg" / "sub-01_task-rest_ieeg.vhdr"
    channels = [{"name": f"G{number + 1}"} for number in range(CONTACTS)]
    write_recording(header, seizure_like(CONTACTS, int(30 * SFREQ)), SFREQ, channels)
    half_minute = header.with_suffix(".eeg").read_bytes()
    with header.with_suffix(".eeg").open("wb") as file:
        for _ in range(round(120 * hours)):
            file.write(half_minute)
    header.with_suffix(".json").write_text(
        f'{{"SamplingFrequency": {SFREQ}, "RecordingDuration": {3600 * hours}}}'
    )


def _run(hours: float) -> tuple[Cost, float]:
    """The cost with one job at a time, and the most gigabytes that the results folder held."""
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor() as pool:
        folder, most = Path(name), 0
        _write(folder / "data", hours)
        words = ("run", "data", "results", "fragility", "--cores", 1)
        run = pool.submit(command, ROOT, *words, folder=folder)
        while not run.done():
            with suppress(OSError):
                most = max(most, sum(f.stat().st_size for f in folder.glob("results/**/*.nc")))
            time.sleep(0.1)
        return run.result(), most / 1e9


def main() -> None:
    """Print how each grows."""
    (one, _), (ten, disk_gb) = _run(1), _run(10)
    detail = f"{ten.processor_s:.0f} s and {one.processor_s:.0f} s, of {CONTACTS} contacts"
    report(
        "ten hours over one, processor time", ten.processor_s / one.processor_s, 11, True, detail
    )
    detail = f"{ten.peak_gb:.2f} GB and {one.peak_gb:.2f} GB"
    report("ten hours over one, memory", ten.peak_gb / one.peak_gb, 1.1, True, detail)
    report("ten hours, most temporary disk with one job running, GB", disk_gb, 2, True)
