"""Memory and time of importing an hour of 128 contacts. It needs 3 GB of disk."""

import tempfile
from pathlib import Path

import edfio
import numpy as np

from benchmarks.timing import report
from benchmarks.whole_runs import ROOT, command

CONTACTS, SFREQ = 128, 1000


def _write(path: Path, seconds: int) -> None:
    """An EDF file in which one second of noise repeats."""
    noise = np.random.default_rng(0).normal(0, 50, (CONTACTS, SFREQ))
    signals = [
        edfio.EdfSignal(row, SFREQ, label=f"G{number}", physical_dimension="uV")
        for number, row in enumerate(noise, 1)
    ]
    content, size = edfio.Edf(signals).to_bytes(), 256 * (CONTACTS + 1)
    with path.open("wb") as file:
        file.write(content[:236] + f"{seconds:<8}".encode() + content[244:size])
        for _ in range(seconds):
            file.write(content[size:])


def main(seconds: int = 3600) -> None:
    """Print the peak memory, and what a second import costs beside the first."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _write(folder / "hour.edf", seconds)
        (folder / "sheet.csv").write_text("file,participant\nhour.edf,01\n")
        first, again = (command(ROOT, "import", "sheet.csv", "data", folder=folder) for _ in "12")
    detail = f"{first.processor_s:.1f} s of processor time, and {again.processor_s:.1f} s to repeat"
    report("importing an hour of 128 contacts, GB", first.peak_gb, 1, True, detail)
