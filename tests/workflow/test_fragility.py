import numpy as np
import pandas as pd
import pytest
import xarray as xr

from support import bids
from support.runs import snakemake

A, B = "sub-a_task-ictal", "sub-b_task-ictal"


def test_the_ezfragility_preset_reproduces_the_r_package(reference_data, tmp_path):
    dataset, chosen = reference_data / "recordings", {"recordings": {"sub": "pt01"}}
    run = snakemake(tmp_path, "fragility", preset="ezfragility", dataset=dataset, fragility=chosen)
    expected = pd.read_csv(reference_data / "expected/pt01_ezfragility.tsv", sep="\t", index_col=0)
    (path,) = run.results.glob("sub-*/**/*_fragility.nc")
    ours = xr.load_dataset(path).fragility.sel(contact=expected.index.tolist())
    np.testing.assert_allclose(ours.time, expected.columns.astype(float))
    np.testing.assert_allclose(ours, expected, atol=1e-5, rtol=0)
    assert run.table("group/contacts.tsv").soz.sum() == 10


def test_a_cohort_through_faults_and_edits(tmp_path):
    data = tmp_path / "my data"
    for name in (A, B):
        bids.write(data, name=name, events=[(1, 0, "Placeholder Surname onset")])
    whole = bids.sidecar(data, "ieeg.eeg", B).read_bytes()
    bids.sidecar(data, "ieeg.eeg", B).write_bytes(whole[:-3])

    def run(*words, **more):
        return snakemake(tmp_path / "my work", "fragility", *words, dataset=data, **more)

    for _ in range(2):
        failed = run(passes=False)
        status = failed.table("group/status.tsv").set_index("recording")
        assert list(status.status) == ["done", "failed"] and "Traceback" not in failed.output
        assert f"{B}_ieeg.eeg is truncated" in status.reason[B]
    assert list(run(exclude=[B]).table("group/status.tsv").status) == ["done", "skipped"]

    bids.sidecar(data, "ieeg.eeg", B).write_bytes(whole)
    repaired = run()
    assert {name for _, name in repaired.jobs} == {B, None}
    assert str(repaired.results) in repaired.output
    assert not list(repaired.results.glob("**/signal.nc"))
    assert not any(
        b"Surname" in p.read_bytes() for p in repaired.results.rglob("*.*") if p.is_file()
    )
    assert "Nothing to be done" in run().output
    assert ("fragility_filter", A) in run("-n", fragility={"preprocessing": {"order": 2}}).jobs

    channels = bids.sidecar(data, "channels.tsv", A)
    channels.write_text(channels.read_text().replace("good", "bad", 1))
    edited = run()
    assert {name for _, name in edited.jobs} == {A, None}
    assert list(edited.table("group/contacts.tsv").groupby("recording").size()) == [3, 4]


def test_a_target_with_nothing_to_do_says_why(tmp_path):
    bids.write(tmp_path / "data")
    chosen = {"recordings": {"task": "rest"}}
    run = snakemake(
        tmp_path, "fragility", dataset=tmp_path / "data", fragility=chosen, passes=False
    )
    assert "nothing to do: The recordings setting does not choose it (task: rest)" in run.output


def test_the_demo_needs_no_dataset(tmp_path):
    run = snakemake(tmp_path, "fragility", demo={"patients": 1})
    assert (
        run.table("group/contacts.tsv")
        .query("participant_id == 'sub-sim01'")
        .nlargest(3, "value")
        .soz.all()
    )
    assert "(simulated)" in next(run.results.glob("sub-*/**/*_heatmap.txt")).read_text()


@pytest.mark.slow
def test_every_real_recording_gets_a_heatmap(reference_data, tmp_path):
    run = snakemake(tmp_path, "fragility", dataset=reference_data / "recordings")
    assert len(list(run.results.glob("sub-*/**/*_heatmap.png"))) == 9
