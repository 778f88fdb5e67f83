import nibabel as nib
import numpy as np
import pytest

from support import bids
from support.interictal import planted_patient, write_cohort, write_network
from support.runs import snakemake
from support.sidecars import fill_dataset


def figures(run):
    return sorted(path.stem for path in run.results.glob("figures/wang2020/*.png"))


def test_a_cohort_says_who_is_skipped_and_why(tmp_path):
    data = write_cohort(tmp_path / "my data", 6)
    weights, mm = planted_patient(np.random.default_rng(0), good=True)
    write_network(data, "sub-unlabelled_task-rest", weights, mm, removed=None)
    write_network(data, "sub-unplaced_task-rest", weights)
    bids.write(data, name="sub-seizing_task-ictal")
    (data / "masks").mkdir()

    def write_mask(voxel):
        values = np.zeros((40, 40, 40), "u1")
        values[voxel] = 1
        affine = nib.affines.from_matvec(np.eye(3), [-20, -20, -20])
        nib.save(nib.Nifti1Image(values, affine), data / "masks/sub-01.nii")

    def run(*words):
        scoring = {"removal": {"mask": "masks/{participant}.nii"}}
        settings = {"dataset": data, "interictal": {"scoring": scoring}}
        return snakemake(tmp_path, "interictal", *words, cores=1, **settings)

    write_mask(np.s_[10:25, 10:25, 10:25])
    done = run()
    status = done.table("group/status.tsv").dropna(subset="recording").set_index("participant_id")
    assert list(status.status) == ["done"] * 6 + ["skipped"] + ["done"] * 2
    assert "no removed contacts" in status.notes["sub-unlabelled"]
    assert "no coordinates" in status.notes["sub-unplaced"]
    assert "task-ictal" in status.reason["sub-seizing"]

    contacts = done.table("group/contacts.tsv").groupby("participant_id")
    assert list(contacts.value.count()) == [40] * 8
    assert list(contacts.baseline.first()) == ["pooled"] * 7 + ["raw"]
    drs = done.table("group/interictal/drs.tsv").groupby("participant_id")
    assert list(drs.size()) == [3] * 6 + [1]
    assert drs.removed_from.first()["sub-01"] == "mask"
    assert contacts.resected.sum()["sub-01"] == drs.n_removed.first()["sub-01"] != 10
    assert figures(done) == ["figure1_baseline", "figure2_normalisation", "figure3_coverage"]
    assert "simulated" in (done.results / "figures/wang2020/figure3_coverage.txt").read_text()

    assert not run("-n").jobs
    write_mask(np.s_[10:25, 10:25, 10:26])
    assert ("interictal_cohort", None) in run("-n").jobs


@pytest.mark.slow
def test_the_preset_plans_all_of_ds004100_and_finishes_four_patients(reference_data, tmp_path):
    chosen = ["HUP060", "HUP064", "HUP065", "HUP080"]
    with_signal = [f"sub-{label}" for label in chosen]
    data = fill_dataset(reference_data, "ds004100", tmp_path / "data", with_signal, around_s=6)
    planned = snakemake(tmp_path, "interictal", "-n", preset="wang2020", dataset=data)
    assert sum(rule == "interictal_correlation" for rule, _ in planned.jobs) == 111

    few = {"recordings": {"sub": chosen}}
    run = snakemake(
        tmp_path, "interictal", preset="wang2020", dataset=data, interictal=few, cores=1
    )
    done = run.table("group/status.tsv").dropna(subset="recording").query("status == 'done'")
    assert sorted(set(done.participant_id)) == with_signal and len(done) == 7
    assert list(run.table("group/interictal/outcome.tsv").n_patients) == [4, 4, 4]
    assert "figure4_segments" in figures(run)
