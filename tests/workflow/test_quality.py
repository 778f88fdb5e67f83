import numpy as np
import pytest
from scipy.signal import lfilter

from support import bids
from support.runs import snakemake

NAMES = [f"G{n}" for n in range(1, 9)]


@pytest.mark.slow
def test_the_verdicts_reach_their_table_and_the_analyses(tmp_path):
    dataset, data = tmp_path / "data", lfilter([0.3], [1, -0.95], bids.noise(8, 3000))
    hum = 300 * np.sin(2 * np.pi * 60 * np.arange(3000) / 500)
    bids.write(
        dataset, data + np.arange(-4, 4)[:, None] * hum, channels=NAMES, name="sub-02_task-a"
    )
    data[7, 500:2000], data[0] = 3000, data[0] + hum
    bids.write(dataset, data, channels=NAMES)
    quality = {"drop": {"sub-01": ["G3"]}}
    run = snakemake(tmp_path, "quality", "fragility", cores=1, dataset=dataset, quality=quality)

    verdicts = run.table("group/quality/contacts.tsv").query("verdict != 'kept'")
    assert verdicts.set_index("contact").verdict.to_dict() == {
        "G1": "flagged",
        "G3": "dropped",
        "G8": "dropped",
    }
    assert run.table("group/quality/recordings.tsv").verdict.tolist() == ["kept", "flagged"]
    values = run.table("group/contacts.tsv")
    assert set(values.analysis) == {"fragility"}
    assert set(NAMES) - set(values.query("participant_id == 'sub-01'").contact) == {"G3", "G8"}
    notes = run.table("group/status.tsv").query("analysis == 'fragility'").notes.tolist()
    assert "mains hum): G1" in notes[0] and "The whole recording is flagged" in notes[1]
    assert len(list(run.results.glob("sub-*/*/quality/*.png"))) == 2
