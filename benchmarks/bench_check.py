"""How long `ictalflow check` takes, start-up included: many recordings, markers or channels."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.timing import report
from ictalflow.results.simulated import write_recording

RUNS_EACH = 5


def _write(root: Path, recordings: int, contacts: int, markers: int) -> None:
    events = [
        {"onset": number / markers, "duration": 0.02, "trial_type": f"ripple_G{number % 8}"}
        for number in range(markers)
    ]
    data = np.random.default_rng(0).normal(0, 50, (contacts, 256))
    for index in range(recordings):
        person, run = f"sub-{index // RUNS_EACH:04d}", index % RUNS_EACH
        # Each recording has a bad contact of its own, so that no two tables are alike.
        channels = [
            {
                "name": f"G{n + 1}",
                "soz": n < index // contacts + 4,
                "status": "bad" if n == index % contacts else "good",
            }
            for n in range(contacts)
        ]
        header = root / person / "ieeg" / f"{person}_task-rest_run-{run}_ieeg.vhdr"
        write_recording(header, data, 256.0, channels, events)


def _check_seconds(recordings: int, contacts: int, markers: int, status: int = 0) -> float:
    """The least processor time of three."""
    times = []
    with tempfile.TemporaryDirectory() as folder:
        _write(Path(folder), recordings, contacts, markers)
        for _ in range(3):
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            command = [sys.executable, "-m", "ictalflow.cli", "check", folder]
            ended = subprocess.run(command, check=False, capture_output=True, text=True)
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            if ended.returncode != status or ended.stderr:
                raise RuntimeError(ended.stdout + ended.stderr)
            times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def main() -> None:
    """Print each time in seconds, and as a multiple of that for one small recording."""
    least = _check_seconds(1, 8, 1)
    for what, seconds, goal in (
        ("check of 500 recordings, s", _check_seconds(500, 100, 10), 10),
        ("check of 100,000 markers, s", _check_seconds(1, 8, 100_000), 1),
        ("refusing 5,000 channels, s", _check_seconds(1, 5000, 1, status=1), 1),
    ):
        report(what, seconds, goal, True, f"{seconds / least:.1f} times one small recording")
