"""Where the time of the whole demo goes, on two cores."""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def main() -> None:
    """Print the time of a first run, and the share that is not computing."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "ictalflow.cli", "demo", "results", "--cores", "2"]
        before, began = os.times(), time.perf_counter()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        wall_s, after = time.perf_counter() - began, os.times()
        logs = "".join(path.read_text() for path in Path(folder).glob("results/logs/**/*.log"))
    jobs = [tuple(map(float, own)) for own in re.findall(r"([\d.]+) start-up, ([\d.]+) in", logs)]
    total_s = sum(after[2:4]) - sum(before[2:4])
    imports_s, jobs_s = map(sum, zip(*jobs, strict=True))
    print(f"  {len(jobs)} jobs: {wall_s:.0f} s, and {total_s:.0f} processor seconds, of which")
    print(f"    computing and drawing: {(jobs_s - imports_s) / total_s:.0%}")
    print(f"    starting Python and importing: {imports_s / total_s:.0%}")
    print(f"    Snakemake and leaving Python: {1 - jobs_s / total_s:.0%}")
