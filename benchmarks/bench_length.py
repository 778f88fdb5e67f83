"""Memory and time of the whole `fragility` target, from 6 minutes of signal to 60.

It needs about 10 GB of temporary disk.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.bench_fragility import SFREQ, seizure_like
from benchmarks.timing import report
from ictalflow.results.simulated import write_recording

CONTACTS = 128


def _run(folder: Path, minutes: int) -> tuple[float, float]:
    """Processor seconds of all jobs, and gigabytes of the largest."""
    header = folder / "data" / "sub-01" / "ieeg" / "sub-01_task-rest_ieeg.vhdr"
    channels = [{"name": f"G{number + 1}"} for number in range(CONTACTS)]
    write_recording(header, seizure_like(CONTACTS, int(30 * SFREQ)), SFREQ, channels)
    half_minute = header.with_suffix(".eeg").read_bytes()
    with header.with_suffix(".eeg").open("wb") as file:
        for _ in range(2 * minutes):
            file.write(half_minute)
    command = [sys.executable, "-m", "ictalflow.cli", "run", "data", "results", "fragility"]
    process = subprocess.Popen(
        [*command, "--cores", "1"], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        raise RuntimeError("The run failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e9


def main() -> None:
    """Print the largest job's memory, and how time grows."""
    measured = {}
    for minutes in (6, 60):
        with tempfile.TemporaryDirectory() as folder:
            measured[minutes] = _run(Path(folder), minutes)
    (short, short_gb), (long, long_gb) = measured.values()
    report("largest job for one hour, GB", long_gb, 1.5, True, f"{short_gb:.2f} for 6 minutes")
    report("time for 60 minutes over 6", long / short, 11, True, f"{long:.0f} s and {short:.0f} s")
