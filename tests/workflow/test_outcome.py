import numpy as np
import pytest
from openpyxl import Workbook

from ictalflow.analyses.outcome.card import read_card
from ictalflow.analyses.outcome.samples import read_samples
from support import bids
from support.own_markers import PEAK_TO_PEAK
from support.runs import snakemake
from support.sidecars import fill_dataset

QUICK = {"bootstraps": 100, "lqrt_bootstraps": 10}


def write_features(root, good, poor):
    success = np.arange(good + poor) < good
    names = [f"sub-{root.name}{n}" for n in range(len(success))]
    values = np.random.default_rng(0).normal(size=(len(names), 4, 6)) + 2 * success[:, None, None]
    (root / "features").mkdir(parents=True)
    np.savez(root / "features/fragility.npz", x=values, participant_id=names)
    rows = [f"{name}\t{'FS'[int(one)]}\n" for name, one in zip(names, success, strict=True)]
    (root / "participants.tsv").write_text("".join(["participant_id\toutcome\n", *rows]))
    return root


def test_the_published_predictions_give_the_published_scores(reference_data, tmp_path):
    settings = {"predictions": "published_predictions.tsv", "resampling": QUICK}
    settings["compare"] = ["beta", "fragility"]
    run = snakemake(tmp_path, "outcome", dataset=reference_data / "outcome", outcome=settings)
    summary = run.table("group/outcome/summary.tsv").query("level == 'seizure'")
    found = summary.set_index(["feature", "metric"])[["mean", "sd"]].round(3)
    assert found.loc["fragility", "average_precision"].tolist() == [0.833, 0.076]
    assert found.loc["fragility", "brier"].tolist() == [0.162, 0.036]
    assert [found["mean"][name, "auc"] for name in ("fragility", "beta")] == [0.850, 0.822]
    beside = run.table("figures/li2021/outcome/published.tsv").set_index("quantity")
    engel = beside.loc[[f"d of probabilities, engel 1 against {n}" for n in (2, 3)]]
    np.testing.assert_allclose(engel.ours, engel.published, atol=5e-4)
    ours = beside.ours.round(3)
    assert [ours[f"auc of {name}, mean over splits"] for name in ("fragility", "beta")] == [
        0.877,
        0.821,
    ]
    assert ours["p_wilcoxon of AUC, fragility against beta"] == 0.037
    auc = run.table("group/outcome/summary.tsv").query("level == 'patient' and metric == 'auc'")
    auc = auc.set_index("feature")
    assert 0.78 < auc["mean"]["covariates"] < 0.84
    assert auc.gain["fragility"] == pytest.approx(
        auc["mean"]["fragility"] - auc["mean"]["covariates"]
    )
    drawn = run.table("figures/li2021/outcome/figure3-9_comparison.tsv").groupby("feature").auc
    assert drawn.mean().dropna().round(3).to_dict() == {"beta": 0.821, "fragility": 0.877}
    counts = run.table("group/outcome/table_patients_summary.tsv").query("variable == 'patients'")
    assert list(counts.n) == [91, 44, 47] and "Layout of figure" not in run.output


@pytest.mark.slow
def test_a_cohort_too_small_to_score_is_scored_from_another(tmp_path):
    large, small = write_features(tmp_path / "a", 8, 8), write_features(tmp_path / "b", 2, 1)
    settings = {"features": "features", "splits": 1, "permutations": 0, "resampling": QUICK}
    settings["forest"] = {"trees": 20}
    refused = snakemake(tmp_path / "1", "outcome", dataset=small, outcome=settings, passes=False)
    assert "too small" in refused.output and not list(refused.results.rglob("scores.tsv"))

    trained = snakemake(tmp_path / "2", "outcome", dataset=large, outcome=settings)
    settings["trained"] = str(trained.results / "group/outcome/model")
    scored = snakemake(tmp_path / "3", "outcome", dataset=small, outcome=settings)
    votes = scored.table("group/outcome_scoring/new_patients.tsv").probability
    assert list(votes > 0.5) == [True, True, False]


@pytest.mark.slow
def test_new_forest_settings_rerun_no_heatmap(tmp_path):
    data, channels = tmp_path / "data", [{"name": f"G{n}", "soz": n < 2} for n in range(4)]
    name = "sub-01_task-ictal"
    bids.write(data, bids.noise(4, 16_000), 1000.0, channels, [(11, 0, "onset")], name)
    (data / "participants.tsv").write_text("participant_id\toutcome\nsub-01\tS\n")
    first = snakemake(tmp_path, "outcome", dataset=data, passes=False)
    assert "one outcome only" in first.output
    assert (first.results / "figures/li2021/outcome/figure3-13_power.png").exists()
    changed = {"forest": {"trees": 7}, "splits": 2}
    rules = {
        rule for rule, _ in snakemake(tmp_path, "outcome", "-n", dataset=data, outcome=changed).jobs
    }
    assert rules == {"outcome_statistics", "outcome_figures", "outcome_conclusion", "outcome"}


def write_clinical_table(data):
    """Made up, in ds003029's layout: the first good contacts, and alternating outcomes."""
    book = Workbook()
    book.active.append(["dataset_id", "soz_contacts", "engel_score", "ilae_score", "outcome"])
    for number, folder in enumerate(sorted(data.glob("sub-*"))):
        recordings = [
            bids.read(data, path.name.removesuffix("_channels.tsv"))
            for path in folder.rglob("*_channels.tsv")
        ]
        good = [{one.name for one in own.channels if not one.dropped} for own in recordings]
        zone = sorted(set.intersection(*good))
        label = folder.name.removeprefix("sub-").replace("pt0", "pt")
        book.active.append([label, "; ".join(zone[:3]), *[(1, 1, "S"), (3, 4, "F")][number % 2]])
    (data / "sourcedata").mkdir(exist_ok=True)
    book.save(data / "sourcedata/clinical_data_summary.xlsx")


@pytest.mark.slow
def test_the_preset_plans_all_of_ds003029_and_finishes_three_patients(reference_data, tmp_path):
    chosen = ["pt01", "ummc001", "umf001"]
    data = fill_dataset(reference_data, "ds003029", tmp_path / "data", [f"sub-{n}" for n in chosen])
    write_clinical_table(data)
    plan = snakemake(tmp_path, "figures", "-n", preset="li2021", dataset=data)
    # One seizure of ummc002 starts 8 s into its file, which is too early for the forest.
    for rule, count in (("fragility_heatmap", 106), ("outcome_baselines", 105)):
        assert sum(own == rule for own, _ in plan.jobs) == count
    assert plan.output.count("rule outcome_forest:") == 21 * 10

    few = {"recordings": {"sub": chosen, "task": "ictal", "run": "01"}}
    settings = {
        "fragility": few,
        "outcome": few | {"compare": ["fragility", "beta"], "examples": "pt01"},
    }
    run = snakemake(
        tmp_path, "fragility", "outcome", preset="li2021", dataset=data, passes=False, **settings
    )
    assert "too small" in run.output and "failed" not in run.output
    assert len(run.table("group/outcome_zones/zone_means.tsv")) == 3


@pytest.mark.slow
def test_a_model_stored_by_the_release_scores_as_that_release_did(reference_data, tmp_path):
    """The numbers are those of release 393d693's own code, for umf001's seizure."""
    trained = {"trained": str(reference_data.parent / "released/format-1/model")}
    run = snakemake(tmp_path, "outcome", dataset=reference_data / "recordings", outcome=trained)
    scored = run.table("group/outcome_scoring/new_patients.tsv")
    assert dict(zip(scored.participant_id, scored.probability, strict=True)) == {"sub-umf001": 0.26}
    inputs = read_samples(run.results / "work/outcome/inputs/fragility.nc").values
    assert inputs.mean(dtype=float) == pytest.approx(0.50958628, rel=1e-6)


@pytest.mark.slow
def test_a_users_marker_and_a_built_in_one_are_features(tmp_path):
    """In a good outcome the onset zone is loud."""
    data, rows = tmp_path / "data", ["participant_id\toutcome\n"]
    channels = [{"name": f"G{n}", "soz": n < 2} for n in range(6)]
    for number in range(6):
        signal = bids.noise(6, 4000, number)
        signal[2 * (number % 2) :][:2] *= 3
        bids.write(data, signal, 250.0, channels, [(11, 0, "sz onset")], f"sub-{number}_task-ictal")
        rows.append(f"sub-{number}\t{'SF'[number % 2]}\n")
    (data / "participants.tsv").write_text("".join(rows))
    (tmp_path / "mine.py").write_text(PEAK_TO_PEAK)
    own = {"compare": ["peak_to_peak", "line_length"], "splits": 2, "thresholds": [0.3]}
    own |= {"forest": {"trees": 10}, "permutations": 0, "shares": {"min_patients": 3}}
    options = {
        "markers": {"files": "mine.py"},
        "outcome": own | {"resampling": QUICK, "examples": "0"},
    }
    run = snakemake(tmp_path, "outcome", dataset=data, **options)
    auc = run.table("group/outcome/patient_scores.tsv").groupby("feature").auc.min()
    assert auc.to_dict() == {"line_length": 1, "peak_to_peak": 1}
    assert "outcome_baselines" not in {rule for rule, _ in run.jobs}
    assert read_card(run.results / "group/outcome/model").feature == "peak_to_peak"
