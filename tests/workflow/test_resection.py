import pytest
import xarray as xr

from support import bids
from support.runs import snakemake

SHORT = {"seeds": 1, "burn_in_s": 0.5, "duration_s": 3, "anatomy": {"n_contacts": 20}}


def test_a_cohort_with_a_pair_a_broken_file_and_another_implant(tmp_path):
    data = tmp_path / "my data"
    for name in ("pre", "post_run-1", "post_run-2"):
        bids.write(data, bids.noise(4, 3000), 600.0, name=f"sub-a_task-{name}")
    bids.write(data, channels="ABCD", name="sub-a_task-intra")
    broken = bids.sidecar(data, "ieeg.eeg", "sub-a_task-post_run-2")
    broken.write_bytes(broken.read_bytes()[:-3])
    only_beta = {"power": {"bands_hz": {"beta": [13, 30]}}, "markers": "line_length"}
    run = snakemake(tmp_path, "resection", dataset=data, resection=only_beta, passes=False)

    status = run.table("group/status.tsv").dropna(subset="recording")
    assert list(status.status) == ["skipped", "done", "failed", "done"]
    assert "Only 0 of its 4" in status.reason.iloc[0] and "truncated" in status.reason.iloc[2]
    assert "No fast_ripple detection" in status.notes.iloc[1] and "Traceback" not in run.output
    assert "lack sub-a_task-intra, sub-a_task-post_run-2" in str(
        run.table("group/status.tsv").notes.iloc[-1]
    )
    assert (run.table("group/resection/effects.tsv").cohens_d.abs() < 1e-9).all()
    assert set(run.table("group/contacts.tsv").marker) == {"product_fragility", "hfo_rate"}
    events = run.table("sub-a/resection/markers/sub-a_task-pre_desc-hfo_events.tsv")
    assert list(events) == ["onset", "duration", "trial_type", "channel"]
    stored = xr.load_dataset(next(run.results.glob("sub-a/resection/markers/*.nc")))
    assert stored.fragility_before.shape == (4, 39)
    assert len(list(run.results.glob("**/*figure4-*.png"))) == 4
    assert (run.results / "figures/li2021/resection/further_markers.png").exists()
    assert {"fragility_robust", "line_length"} < set(
        run.table("group/resection/effects.tsv").marker
    )


def test_the_default_target_leaves_the_simulation_out(tmp_path):
    bids.write(tmp_path / "data")
    rules = {rule for rule, _ in snakemake(tmp_path, "-n", dataset=tmp_path / "data").jobs}
    assert {rule for rule in rules if rule.startswith(("resection", "simulation"))} == {
        "resection_conclusion"
    }


@pytest.mark.slow
def test_kramers_clips_stand_in_for_a_pair(reference_data, tmp_path):
    chosen = {"recordings": {"sub": "kramer", "run": "01"}}
    chosen["phases"] = {"before": "preictal", "after": "ictal"}
    run = snakemake(tmp_path, "resection", dataset=reference_data / "recordings", resection=chosen)
    effects = run.table("group/resection/effects.tsv").set_index("marker")
    assert effects.cohens_d.notna().all() and (effects.n_contacts_later == 76).all()
    assert effects.cohens_d["fragility"] == effects.cohens_d["fragility_shared"]


@pytest.mark.slow
def test_virtual_resections_go_through_the_rules_of_real_ones(tmp_path):
    run = snakemake(tmp_path, "simulation", simulation=SHORT, resection={"bootstrap": {"draws": 5}})
    rules = {rule for rule, _ in run.jobs}
    assert {"resection_markers", "resection_statistics"} <= rules and "demo_cohort" not in rules
    effects = run.table("group/simulation/effects.tsv").query("marker == 'fragility'")
    assert list(effects)[:3] == ["scenario", "seed", "marker"] and effects.cohens_d.notna().all()
    assert sorted(effects.scenario) == ["complete", "failed", "partial"]
    assert (effects.beyond_sham - effects.cohens_d + effects.sham_d).abs().max() < 1e-8
    assert (effects.contacts_lost > 0).all() and effects.sham_d.notna().all()
    published = run.table("figures/li2021/simulation/published.tsv")
    assert list(published.published[:3]) == [0.761, 0.542, 0.025]


@pytest.mark.slow
def test_a_simulation_that_cannot_start_says_why(tmp_path):
    run = snakemake(tmp_path, "simulation", simulation=SHORT | {"failed": "lAMY"}, passes=False)
    assert "has no region lAMY (nearest: lAMYG" in run.output and "Traceback" not in run.output
