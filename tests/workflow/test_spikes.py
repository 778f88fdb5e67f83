import shutil

import pytest

from support.runs import snakemake
from support.spiking import ONSETS, marks, write

GOOD, POOR, UNOPERATED, QUIET = (f"sub-{label}_task-interictal" for label in "abcd")


def test_a_cohort_with_patients_who_cannot_be_compared(tmp_path):
    data = tmp_path / "my data"
    write(data, GOOD, resected=["G1", "G2"])
    write(data, POOR, resected=["G11", "G12"], events=marks(ONSETS))
    write(data, UNOPERATED)
    write(data, QUIET, resected=["G1"], onsets=ONSETS[:3])
    write(data, "sub-a_task-ictal")
    (data / "participants.tsv").write_text("participant_id\toutcome\nsub-a\tS\nsub-b\tF\n")
    run = snakemake(tmp_path / "work", "spikes", preset="bear2023", dataset=data, cores=1)

    status = run.table("group/status.tsv").set_index("recording")
    assert list(status.status[[GOOD, POOR, UNOPERATED, QUIET]]) == ["done"] * 3 + ["skipped"]
    assert "No removed contacts" in status.notes[UNOPERATED]
    assert "Too few spikes: 3" in status.reason[QUIET]
    assert "task is ictal" in status.reason["sub-a_task-ictal"]
    contacts = run.table("group/contacts.tsv").query("marker == 'outflow_z'")
    top = contacts.loc[contacts.groupby("recording").value.idxmax()]
    assert list(top.recording) == [GOOD, POOR, UNOPERATED] and set(top.contact) == {"G1"}
    patients = run.table("group/spikes/patients.tsv")
    assert list(patients.spike_source) == ["detected", "marked", "detected"]
    assert run.table("group/spikes/contingency.tsv").loc[0, ["ppv", "npv"]].tolist() == [1, 1]
    figures = {path.stem for path in run.results.glob("figures/bear2023/*.pdf")}
    assert {f"figure1_{QUIET}", "figure2_outflow", "figure3_patients"} < figures


@pytest.mark.slow
def test_corrections_rerun_their_recording_alone_before_any_surgery(tmp_path):
    data, corrected = tmp_path / "data", tmp_path / "corrected"
    corrected.mkdir()
    for name in (GOOD, POOR):
        write(data, name)

    def run(*words):
        settings = {"corrected_events": str(corrected)}
        return snakemake(
            tmp_path / "work", "spikes", *words, dataset=data, spikes=settings, cores=1
        )

    first = run()
    assert set(first.table("group/status.tsv").status) == {"done"}
    path = shutil.copy(next(first.results.glob("sub-a/*/spikes/*_events.tsv")), corrected)
    with open(path, "a") as file:
        file.write("26.5\t0\tspike\tG1\n")
    second = run()
    assert {name for rule, name in second.jobs if rule == "spikes_network"} == {GOOD}
    counts = second.table("group/spikes/recordings.tsv")
    assert counts[["spike_source", "n_spikes"]].values.tolist() == [
        ["corrected", 13],
        ["detected", 12],
    ]
    assert not run("--dry-run").jobs


@pytest.mark.slow
def test_a_dataset_with_no_usable_spikes_says_why(reference_data, tmp_path):
    chosen = {"recordings": {"sub": ["zurich01", "pt01"]}}
    dataset = reference_data / "recordings"
    run = snakemake(tmp_path, "spikes", dataset=dataset, spikes=chosen, passes=False, cores=1)
    assert "Too few spikes" in " ".join(run.table("group/status.tsv").reason.dropna())
    assert len(list(run.results.glob("figures/bear2023/figure1_sub-zurich01*.png"))) == 1
