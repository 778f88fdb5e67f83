"""What the thesis's cohort would cost, from the jobs of one simulated seizure and one split."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.bench_fragility import SFREQ, seizure_like
from benchmarks.timing import best_times, report
from ictalflow.learn import PatchForest
from ictalflow.learn.nested import held_out
from ictalflow.results.simulated import write_recording
from ictalflow.settings.outcome import Outcome

SEIZURES, CONTACTS, SECONDS = 462, 160, 240
KEPT, TEMPORARY = ("fragility", "heatmap", "baselines", "refits"), ("filtered", "models")


def _recording(folder: Path) -> None:
    header = folder / "data/sub-01/ieeg/sub-01_task-ictal_ieeg.vhdr"
    channels = [{"name": f"G{number + 1}", "soz": number < 10} for number in range(CONTACTS)]
    events = [{"onset": 60.0, "duration": 120.0, "trial_type": "seizure"}]
    write_recording(header, seizure_like(CONTACTS, int(SECONDS * SFREQ)), SFREQ, channels, events)
    command = [sys.executable, "-m", "ictalflow.cli", "run", "data", "results", "report"]
    settings = ["report={analyses: [fragility, outcome]}", "keep_intermediates=true"]
    subprocess.run(
        [*command, "--cores", "1", "--config", *settings],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    for step in (*TEMPORARY, *KEPT):
        log = next(folder.glob(f"results/logs/sub-01/*_{step}.log")).read_text()
        hours = float(re.findall(r"([\d.]+) in all", log)[0]) * SEIZURES / 3600
        size = sum(path.stat().st_size for path in folder.glob(f"results/sub-01/*/{step}/*"))
        disk = (
            f"{size * SEIZURES / 1e9:.2g} GB"
            if step in KEPT
            else f"{size / 1e9:.2g} GB each, temporary"
        )
        report(f"{step}, core-hours for {SEIZURES} seizures", hours, detail=disk)


def _forests() -> None:
    rng, own = np.random.default_rng(0), Outcome()
    versions = rng.random((len(own.thresholds), SEIZURES, 20, 105), np.float32)
    success = rng.random(SEIZURES) < 0.5
    roles = rng.choice(["train", "validation", "test"], SEIZURES, p=[0.6, 0.1, 0.3])
    for name, trees, count in (
        ("forests", own.forest.trees, 21 * own.splits),
        ("permutation null", own.permutation_trees, (own.permutations + 1) * own.splits),
    ):
        forest = PatchForest(trees, 0)
        (seconds,) = best_times(lambda f=forest: held_out(f, versions, success, roles), repeats=1)
        report(f"{name}, core-hours", seconds * count / 3600)


def main() -> None:
    """Print each step's cost for 462 recordings of four minutes and 160 contacts at 1 kHz."""
    with tempfile.TemporaryDirectory() as folder:
        _recording(Path(folder))
    _forests()
