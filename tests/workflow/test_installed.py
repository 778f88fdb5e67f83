"""The package as users install it: in a clean environment, away from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.runs import ROOT

pytestmark = pytest.mark.slow
UV = [sys.executable, "-m", "uv"]


def call(*command, cwd):
    clean = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
    clean["PATH"] = os.defpath
    done = subprocess.run(command, cwd=cwd, env=clean, capture_output=True, text=True)
    assert done.returncode == 0, (done.stdout + done.stderr)[-4000:]
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed") / "my env"
    call(*UV, "venv", "--python", sys.executable, folder, cwd=ROOT)
    return folder


def wheel(folder):
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """A repository of the working tree, so that uncommitted changes are tested too."""
    for name in call("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], [*author, "commit", "-m", "Snapshot"]):
        call("git", *words, cwd=folder)
    return f"git+{folder.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_demo_and_run(source, environment, tmp_path):
    (tmp_path / "source").mkdir()
    install = [*UV, "pip", "install", "--python", environment, "--reinstall-package", "ictalflow"]
    pins = ["--constraint", ROOT / "envs/requirements.txt"]
    call(*install, *pins, source(tmp_path / "source"), cwd=tmp_path)
    work, command = tmp_path / "my work", Path(environment, "bin", "ictalflow")
    work.mkdir()

    targets = [] if source is wheel else ["fragility"]
    said = call(command, "demo", "demo out", *targets, "--config", "demo={patients: 1}", cwd=work)
    if not targets:
        assert "ictalflow[scalp]" in said and (work / "demo out/report/sub-sim01.html").exists()
    assert list(work.glob("demo out/sub-sim01/*/heatmap/*_heatmap.png"))
    chosen = "fragility={recordings: {task: ictal}, span_s: [0, 2]}"
    dataset = "demo out/sourcedata/demo"
    words = ["fragility", "--preset", "ezfragility", "--config", chosen]
    assert "fragility: 1 done" in call(command, "run", dataset, "run out", *words, cwd=work)
    assert "method: ezfragility" in (work / "run out/config.yaml").read_text()
