import os

import pytest

from support import slurm
from support.runs import ROOT, differences, snakemake, start

pytestmark = pytest.mark.slurm
ON_SLURM = (
    f"--profile={ROOT / 'workflow/profiles/slurm'}",
    "--slurm-status-command=squeue",
    "--slurm-no-account",
    "--slurm-init-seconds-before-status-checks=2",
    "--seconds-between-status-checks=2",
    "--latency-wait=5",
)


@pytest.fixture(scope="module", autouse=True)
def cluster():
    if reason := slurm.obstacle():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with slurm.cluster():
        yield


def test_the_demo_survives_a_cancelled_job_and_equals_a_local_run(tmp_path):
    demo = {"demo": {"patients": 2}, "scalp": {"recordings": {"sub": "simscalp01"}}}
    with start(tmp_path / "slurm", *ON_SLURM, **demo) as process:
        try:
            slurm.wait_for(lambda: list(tmp_path.glob("slurm/results/sub-*/*/filtered")), 600)
            running = slurm.say("squeue", "--noheader", "--states=RUNNING", "--format=%i").split()
            slurm.say("scancel", *running)
            assert process.wait(900) == 0, (tmp_path / "slurm/output.txt").read_text()[-6000:]
        finally:
            process.terminate()
    assert "CANCELLED" in slurm.say("squeue", "--states=all", "--format=%T")
    assert "localrule report_conclusion" in (tmp_path / "slurm/output.txt").read_text()
    local = snakemake(tmp_path / "local", **demo)
    assert differences(local.results, tmp_path / "slurm/results") == []
    assert not list(tmp_path.rglob(".*.partial"))
