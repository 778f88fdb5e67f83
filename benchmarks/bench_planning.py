"""How the time to plan a run grows with the cohort."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.timing import report
from ictalflow.results.simulated import write_recording

RUNS_EACH = 5


def _write(root: Path, count: int) -> None:
    channels = [{"name": f"G{number + 1}", "soz": number < 4} for number in range(64)]
    events = [{"onset": 0.0, "duration": 0.0, "trial_type": "onset"}]
    for index in range(count):
        person = f"sub-{index // RUNS_EACH:04d}"
        header = root / person / "ieeg" / f"{person}_task-ictal_run-{index % RUNS_EACH}_ieeg.vhdr"
        write_recording(header, np.ones((64, 2)), 1000.0, channels, events)


def _plan_seconds(count: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        _write(Path(folder, "data"), count)
        command = [sys.executable, "-m", "ictalflow.cli", "run", "data", "results"]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(
            [*command, "--dry-run", "--quiet"], cwd=folder, check=True, capture_output=True
        )
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    """Print the ratio of a dry run of every analysis over 5,000 recordings to one over 500."""
    few, many = _plan_seconds(500), _plan_seconds(5000)
    report("planning 5,000 over 500", many / few, 12, True, f"{many:.0f} s and {few:.1f} s")
