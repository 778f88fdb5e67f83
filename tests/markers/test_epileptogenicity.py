import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictalflow.markers import compute
from ictalflow.signal.energy_ratio import page_hinkley
from validation.marker_planting import as_raw, with_seizure
from validation.marker_programs import index_from_their_ratio, ratio_correlation


@pytest.mark.parametrize("name", ["pt01_30s", "umf001"])
def test_it_agrees_with_an_outside_program(reference_data, name):
    same_windows, difference = index_from_their_ratio(reference_data, name)
    assert same_windows and difference < 1e-6
    assert ratio_correlation(reference_data, name) > 0.95


@pytest.mark.parametrize("kind", ["ecog", "seeg"])
def test_an_earlier_discharge_scores_higher(background, contacts, kind):
    rng, first, later = np.random.default_rng(0), np.arange(24) == 3, np.arange(24) == 12
    data = with_seizure(with_seizure(background, 1000, first, 12, rng), 1000, later, 17, rng)
    found = compute(as_raw(data, 1000, contacts, kind), "epileptogenicity", 12)
    index = found.epileptogenicity
    assert index["A4"] == 1 and 0.05 < index["B5"] < 0.4 and not index["C1":].any()
    # On a depth electrode, a neighbour shares one of its two pairs with the focus.
    assert index["A3"] == pytest.approx(0.5 if kind == "seeg" else 0, abs=0.15)


def test_no_alarm_suggests_a_lower_threshold(background, contacts):
    found = compute(as_raw(background, 1000, contacts), "epileptogenicity", 12)
    assert not found.epileptogenicity.any()
    assert "Lower markers.epileptogenicity.threshold" in " ".join(found.attrs["notes"])


@pytest.mark.parametrize(("onset_s", "early"), [(12, False), (19, True)])
def test_an_alarm_long_before_the_onset_is_noted(background, contacts, onset_s, early):
    data = with_seizure(background, 1000, np.arange(24) == 3, 12, np.random.default_rng(0))
    found = compute(as_raw(data, 1000, contacts, "ecog"), "epileptogenicity", onset_s)
    assert ("1 of 24 channels gave an alarm" in " ".join(found.attrs["notes"])) == early


@pytest.mark.parametrize(("onset_s", "why"), [(None, "marked onset"), (4.9, "5 s"), (26, "5 s")])
def test_it_needs_signal_on_each_side_of_an_onset(background, contacts, onset_s, why):
    with pytest.warns(UserWarning, match=why):
        found = compute(
            as_raw(background, 1000, contacts), ["epileptogenicity", "amplitude"], onset_s
        )
    assert found.epileptogenicity.isna().all() and found.amplitude.notna().all()


@given(st.integers(20, 80), st.floats(5, 50))
def test_a_step_is_detected_at_its_last_quiet_window(start, height):
    detection, alarm = page_hinkley(height * (np.arange(100) >= start)[None] + 1, 0.5, 15)
    assert detection[0] == start - 1 < alarm[0]
