import numpy as np
import pytest

from ictalflow.dynamics.source_sink import source_sink
from ictalflow.markers import compute
from validation.marker_planting import as_raw
from validation.marker_programs import sink_difference


@pytest.mark.parametrize("name", ["umf001", "zurich01"])
def test_it_agrees_with_an_outside_program(reference_data, name):
    assert sink_difference(reference_data, name) < 1e-8


def test_contacts_that_the_others_drive_score_highest(contacts):
    rng = np.random.default_rng(0)
    state, data = 0.5 * np.eye(24), rng.normal(0, 20, (24, 8000))
    state[:3, 3:] = rng.choice([-0.3, 0.3], (3, 21))
    for now in range(1, data.shape[1]):
        data[:, now] += state @ data[:, now - 1]
    found = compute(as_raw(data, 1000, contacts), "source_sink").source_sink
    assert set(found.nlargest(3).index) == {"A1", "A2", "A3"}


def test_a_window_with_no_model_has_no_index():
    states = np.random.default_rng(0).normal(size=(2, 5, 5))
    states[1] = np.nan
    assert np.isnan(source_sink(states)).all(axis=0).tolist() == [False, True]
