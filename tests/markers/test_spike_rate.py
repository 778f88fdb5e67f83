import numpy as np
import pytest

from ictalflow.markers import compute
from ictalflow.simulate.discharges import add_spikes
from validation.marker_planting import as_raw


def test_spikes_on_one_contact_count_per_minute_searched(background, contacts):
    data, away_mm = background.copy(), np.where(np.arange(24) == 5, 0.0, 500.0)
    add_spikes(data, 1000, 2.0 + 2 * np.arange(14), away_mm, np.random.default_rng(0), 600)
    found = compute(as_raw(data, 1000, contacts), "spike_rate")
    # The detector leaves out a second at each end.
    assert found.spike_rate["A6"] == pytest.approx(60 * 14 / 28, rel=0.01)
    assert found.spike_rate.drop("A6").max() < 3
    assert "under 5 minutes" in " ".join(found.attrs["notes"])
