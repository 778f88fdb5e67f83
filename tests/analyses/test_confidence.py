import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictalflow.analyses.confidence.draws import draw_contacts
from ictalflow.analyses.confidence.intervals import rank_confidence
from ictalflow.analyses.confidence.refitting import refit_fragility
from ictalflow.dataset.faults import Skip
from ictalflow.dynamics import fragility
from ictalflow.results.heatmaps import Heatmap
from ictalflow.settings.preprocessing import Preprocessing
from support import bids


@given(st.integers(8, 60), st.integers(0, 99))
def test_values_that_removal_does_not_change_keep_their_rank_in_the_interval(count, seed):
    rng = np.random.default_rng(seed)
    values, kept = rng.permutation(count), draw_contacts(np.ones(count, bool), 20, 300, rng)
    found = rank_confidence(np.where(kept, values, np.nan), 95)
    assert set((~kept).sum(axis=1)) == {-(-count // 5)}
    assert (found["rank_low"] <= count - values).all() and (
        count - values <= found["rank_high"]
    ).all()
    assert found["top_share"][values.argmax()] == kept[:, values.argmax()].mean()
    assert set(values[found["in_confidence_set"]]) <= {count - 1, count - 2, count - 3}


def test_too_few_contacts_are_refused():
    with pytest.raises(Skip, match="too few to rank"):
        draw_contacts(np.ones(3, bool), 20, 10, np.random.default_rng(0))


def test_a_draw_is_the_fragility_of_a_recording_of_its_contacts(tmp_path):
    data = np.cumsum(bids.noise(8, 1000), axis=1) / 20
    recording = bids.write(tmp_path, data, channels="ABCDEFGH")
    whole = fragility(data - data.mean(axis=0), 500.0)
    stored = {"time_origin_s": 0, "window_s": 0.25, "method": "ladder", "first_ridge": 1e-4}
    stored |= {"z": "1.25", "side": "column", "sfreq_hz": 500}
    stored["preprocessing"] = Preprocessing(notch="none", band_hz=(None, None)).model_dump_json()
    heatmap = Heatmap(list("ABCDEFGH"), whole.time.values, whole.values, stored)
    kept, every = np.arange(8) % 3 > 0, np.arange(whole.shape[1])
    (drawn,) = refit_fragility(recording, heatmap, (None, None), every, kept[None])
    alone = fragility(data[kept] - data[kept].mean(axis=0), 500.0).mean("time")
    np.testing.assert_allclose(drawn[kept], alone, atol=1e-5)
    assert np.isnan(drawn[~kept]).all()
