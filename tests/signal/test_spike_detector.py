import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ictalflow.signal import spikes
from ictalflow.signal.spikes import after_waves, detect_spikes, discharges, isolated, populations
from ictalflow.simulate.discharges import add_spikes, spike_times

SFREQ = 200.0


def planted(onsets_s, seconds=30, contacts=2, peak_uv=450):
    rng = np.random.default_rng(0)
    data = 20 * rng.normal(size=(contacts, round(seconds * SFREQ)))
    add_spikes(data, SFREQ, np.array(onsets_s), np.r_[0, [400] * (contacts - 1)], rng, peak_uv)
    return data


def test_planted_spikes_are_found_at_their_peaks_and_nothing_else_is():
    onsets = spike_times(120, np.random.default_rng(1))
    found = detect_spikes(planted(onsets, 120, contacts=8), SFREQ)
    assert not found.contact.any()
    np.testing.assert_allclose(found.peak_s, onsets + 0.025, atol=3 / SFREQ)
    # The filters spread a spike both ways. An early onset keeps all of it in the epoch.
    early = onsets - found.onset_s
    assert early.min() >= 0 and np.median(early) < 0.04 and early.max() < spikes.SAME_DISCHARGE_S


def test_the_background_is_the_mode_plus_median_of_scipys_log_normal_fit():
    envelope = np.random.default_rng(0).lognormal(2, 0.6, (1, 1000))
    shape, _, median = stats.lognorm.fit(envelope[0], floc=0)
    grid = np.linspace(0, 20, 200_001)
    mode = grid[stats.lognorm.pdf(grid, shape, scale=median).argmax()]
    assert spikes._background(envelope, envelope > 0, SFREQ).item() == pytest.approx(
        mode + median, abs=1e-3
    )


def test_the_threshold_follows_the_background():
    data = planted([5, 55], 60) * np.geomspace(1, 30, 12_000)
    np.testing.assert_allclose(detect_spikes(data, SFREQ).peak_s, [5.025, 55.025], atol=0.011)


@given(st.floats(-9, 9), st.sampled_from([-1, 1]))
def test_unit_and_polarity_do_not_matter(exponent, sign):
    data = planted([3, 7], 10)
    scaled = detect_spikes(sign * 10**exponent * data, SFREQ)
    assert scaled.onset_s.tolist() == detect_spikes(data, SFREQ).onset_s.tolist() != []


def test_a_polyspike_is_one_spike_that_starts_with_its_first():
    found = detect_spikes(planted([10, 10.09, 10.18]), SFREQ)
    assert found.onset_s == pytest.approx([10], abs=0.045)


def test_a_contact_that_drops_out_gives_no_burst_of_spikes():
    data = planted([5], 60, contacts=3)
    data[1, 4000:7000], data[2] = 0, 0
    assert detect_spikes(data, SFREQ).contact.tolist() == [0]


@pytest.mark.parametrize(("seconds", "count"), [(0.01, 0), (2, 0), (2.9, 1), (5.5, 1), (6.5, 1)])
def test_short_signals(seconds, count):
    assert len(detect_spikes(planted([1.3], seconds), SFREQ).contact) == count


def test_a_slow_rate_is_refused():
    with pytest.raises(ValueError, match="needs 150 Hz"):
        detect_spikes(planted([]), 128)


def test_close_onsets_are_one_discharge_with_the_earliest_first():
    runs = discharges(np.array([5.06, 2.0, 5.0, 5.15, 5.3]))
    assert [run.tolist() for run in runs] == [[1], [2, 0, 3], [4]]


def test_only_a_smaller_wave_on_the_same_contacts_is_a_tail():
    fields = [{0: 9, 1: 4}, {0: 3, 1: 2}, {0: 2, 1: 1}, {2: 3, 1: 1}, {2: 5, 1: 1}]
    tails = after_waves(np.array([1, 1.3, 1.7, 1.9, 2.1]), fields)
    assert tails.tolist() == [False, True, False, False, False]


def test_populations_follow_the_field_even_where_its_peak_moves():
    fields = [{0: 9, 1: 7}, {3: 5, 2: 2}, {1: 8, 0: 7}, {0: 9, 1: 4}, {3: 6, 2: 4, 1: 1}]
    assert populations(fields).tolist() == [0, 3, 0, 0, 3]
    assert populations(fields, similarity=1).tolist() == [0, 3, 1, 0, 3]


@given(st.lists(st.integers(0, 200), unique=True, max_size=15))
def test_isolation_is_as_defined(tenths):
    tenths = sorted(tenths)
    expected = [all(a == b or abs(a - b) >= 10 for b in tenths) for a in tenths]
    assert isolated(np.array(tenths) / 10, 1.0).tolist() == expected
