"""Run the workflow as a user would."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import yaml

from ictalflow.dataset.results import read_result

ROOT = Path(__file__).parents[2]


@dataclass
class Run:
    returncode: int
    output: str
    results: Path

    def table(self, relative):
        return read_result(self.results / relative)

    @property
    def jobs(self):
        """The (rule, recording) of every job that ran, or that a dry run would."""
        blocks = re.findall(
            r"(?m)^(?:local)?(?:rule|checkpoint) (\w+):\n((?:    .*\n)*)", self.output
        )
        found = [
            (rule, re.search(r"wildcards:.*recording=([^,\n]+)", body)) for rule, body in blocks
        ]
        return {(rule, match and match[1]) for rule, match in found}


def snakemake(folder, *words, preset=None, cores=2, passes=True, home=ROOT, **config):
    """Run in `folder`, into `folder/results` unless `results` is given. Keywords are settings."""
    folder.mkdir(parents=True, exist_ok=True)
    config = {"results": folder / "results"} | config
    plain = {key: str(value) if isinstance(value, Path) else value for key, value in config.items()}
    (folder / "settings.yaml").write_text(yaml.safe_dump(plain))
    files = [home / "config" / "presets" / f"{preset}.yaml"] if preset else []
    command = [sys.executable, "-m", "snakemake", *words, "--snakefile", home / "Snakefile"]
    command += ["--cores", str(cores), "--configfile", *files, "settings.yaml"]
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(home / "src")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert (done.returncode == 0) == passes, done.stdout[-6000:]
    return Run(done.returncode, done.stdout, Path(config["results"]))
