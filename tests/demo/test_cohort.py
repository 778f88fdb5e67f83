import mne_bids
import pytest

from ictalflow.dataset.cohort import Cohort
from ictalflow.demo.cohort import write_cohort
from ictalflow.demo.layout import signal_paths
from ictalflow.demo.patient import demo_patient
from ictalflow.dynamics import fragility
from ictalflow.preprocessing.prepared import Preprocessed
from ictalflow.settings.demo import Demo
from ictalflow.settings.preprocessing import Preprocessing

DEMO = Demo(patients=4)


@pytest.fixture(scope="module")
def cohort(tmp_path_factory):
    root = tmp_path_factory.mktemp("demo")
    write_cohort(root, DEMO, seed=0)
    return Cohort(root)


@pytest.mark.filterwarnings("ignore")
def test_the_files_are_the_announced_ones_and_mne_bids_reads_them(cohort):
    paths = [recording.signal_path for recording in cohort.recordings()]
    assert {str(path.relative_to(cohort.root)) for path in paths} == set(signal_paths(DEMO))
    raw = mne_bids.read_raw_bids(mne_bids.get_bids_path_from_fname(paths[0]))
    assert list(raw.annotations.description) == ["sz onset", "sz offset"]
    assert raw.get_montage() is not None and cohort.simulated


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_the_planted_focus_ranks_first(cohort, number):
    patient = demo_patient(number, seed=0)
    recording = cohort.recording(f"{patient.participant_id}_task-ictal_run-01")
    signal = Preprocessed(recording, Preprocessing())
    means = fragility(signal.read(0, signal.stretches[0].stop), signal.sfreq).mean("time").values
    assert means[patient.focus].min() > means[~patient.focus].max()
    assert recording.patient.success() == (
        recording.contacts.in_soz(signal.contacts) == list(patient.focus)
    )
