"""What reruns, what is reused, and what survives an interruption."""

import os
import shutil
import signal

import psutil
import pytest

from support import bids
from support.runs import ROOT, differences, snakemake, start
from support.slurm import wait_for

pytestmark = pytest.mark.slow
A, B, C = (f"sub-{label}_task-ictal" for label in "abc")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """Two patients whose files differ in nothing but their names, and a third who differs."""
    folder = tmp_path_factory.mktemp("finished")
    for name, seed in ((A, 0), (B, 0), (C, 1)):
        bids.write(folder / "data", bids.noise(seed=seed), name=name)
    return folder / "data", snakemake(folder, "fragility", dataset=folder / "data").results


def test_a_killed_run_resumes_to_the_same_results(finished, tmp_path):
    data, expected = finished
    with start(tmp_path, "fragility", dataset=data) as process:
        wait_for(lambda: list(tmp_path.glob("results/sub-*/*/.heatmap.partial")))
        for own in [process, *psutil.Process(process.pid).children(recursive=True)]:
            if psutil.pid_exists(own.pid):
                os.kill(own.pid, signal.SIGKILL)
    folders = tmp_path.glob("results/sub-*/*/[!.]*")
    assert all((folder / "step.json").exists() for folder in folders)
    snakemake(tmp_path, "--unlock", dataset=data)
    resumed = snakemake(tmp_path, "fragility", "--rerun-incomplete", dataset=data)
    assert differences(expected, resumed.results) == []
    assert not list(tmp_path.rglob(".*.partial"))


def test_the_shared_cache_reuses_work_and_keeps_patients_apart(finished, tmp_path):
    data, expected = finished
    (tmp_path / "cache").mkdir()
    shared = {"dataset": data, "env": {"SNAKEMAKE_OUTPUT_CACHE": str(tmp_path / "cache")}}
    first = snakemake(tmp_path / "first", "fragility", "--cache", **shared)
    second = snakemake(tmp_path / "second", "fragility", "--cache", **shared)
    for run, computed in ((first, 3), (second, 0)):
        assert (
            sum(bool(log.read_text()) for log in run.results.glob("logs/*/*_models.log"))
            == computed
        )
    assert len(list((tmp_path / "cache").rglob("*_fragility.nc"))) == 3
    assert differences(expected, first.results) == differences(expected, second.results) == []


def test_records_left_behind_are_noticed(finished, tmp_path):
    data, results = finished
    run = snakemake(tmp_path, "fragility", dataset=data, results=results, passes=False)
    assert "would go unnoticed" in run.output


def test_edits_rerun_only_what_depends_on_them(tmp_path):
    home, data = tmp_path / "checkout", tmp_path / "data"
    for part in ("config", "envs", "scripts", "src", "workflow"):
        shutil.copytree(ROOT / part, home / part)
    shutil.copy(ROOT / "Snakefile", home)
    bids.write(data, name=A)
    (data / "participants.tsv").write_text("participant_id\toutcome\nsub-a\tS\n")
    snakemake(tmp_path, "fragility", dataset=data, home=home)

    def planned():
        jobs = snakemake(tmp_path, "fragility", "-n", dataset=data, home=home).jobs
        return {rule.removeprefix("fragility_") for rule, name in jobs if name == A}

    bids.write(data, name=B)
    (data / "participants.tsv").write_text("participant_id\toutcome\nsub-a\tS\nsub-b\tF\n")
    assert planned() == set()
    for module, rules in (
        ("figures/fragility.py", {"heatmap"}),
        ("signal/filters.py", {"filter", "models", "norms", "heatmap"}),
    ):
        with (home / "src/ictalflow" / module).open("a") as file:
            file.write("EDITED = True\n")
        assert planned() == rules
