import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mne.time_frequency import psd_array_multitaper
from mne_connectivity import spectral_connectivity_epochs

from ictalflow.connectivity import coherence, correlation, plv
from ictalflow.connectivity.pearson import correlation_windows
from ictalflow.connectivity.phase_locking import plv_windows
from ictalflow.dataset.cohort import Cohort
from ictalflow.preprocessing.screening import open_signal
from ictalflow.signal.spectra import band_power
from support.bids import noise

BANDS = {"theta": (5, 8), "beta": (15, 25), "highgamma": (95, 105), "wide": (5, 115)}
MEASURES = [coherence, plv, correlation]


@pytest.fixture(
    scope="module", params=["sub-pt01_task-ictal_run-01", "sub-umf001_task-ictal_run-01"]
)
def real(request, reference_data):
    signal = open_signal(Cohort(reference_data / "recordings").recording(request.param))
    return signal.read(0, 3000, slice(None)), signal.sfreq


@pytest.mark.parametrize("measure", MEASURES)
def test_backends_agree_on_real_signals(real, measure):
    fast, slow = (measure(*real, BANDS, 1, 1, backend=name) for name in ("fast", "reference"))
    np.testing.assert_allclose(fast, slow, atol=1e-6 if measure is coherence else 1e-4, rtol=0)


def test_coherence_is_that_of_mne_connectivity_with_its_defaults():
    data = noise(5, 1000)
    theirs = spectral_connectivity_epochs(
        data[None], method="coh", sfreq=500, fmin=15, fmax=25, verbose="error"
    ).get_data("dense")
    for power in (1, 2):
        ours = coherence(data, 500, {"beta": (15, 25)}, 2, 2, squared=power == 2)[0, 0]
        np.testing.assert_allclose(np.tril(ours), (theirs**power).mean(axis=2), atol=1e-6)


def test_band_power_is_that_of_mne():
    data = noise(3, 1000)
    density, hz = psd_array_multitaper(data, 500, normalization="full", verbose="error")
    ours = band_power(data[None], 500, {"beta": (15, 25), "all": (0, 250)})[0]
    np.testing.assert_allclose(ours, [density[:, (hz >= 15) & (hz <= 25)].mean(1), density.mean(1)])


def test_plv_finds_locking_at_any_lag_and_only_in_its_band():
    rng = np.random.default_rng(0)
    phase = np.cumsum(2 * np.pi * 20 / 500 + rng.normal(0, 0.05, 10000))
    locked = [np.cos(phase), 7 * np.cos(phase - np.pi / 2), np.cos(2 * np.pi * np.arange(1e4) / 22)]
    data = locked + rng.normal(0, 0.1, (3, 10000))
    found = plv(data, 500, BANDS, 4, 4, contacts=list("abc"))
    assert found.dims == ("time", "band", "source", "target")
    assert list(found.time) == [0, 4, 8, 12, 16]
    assert found.sel(band="beta", source="a", target="b").min() > 0.98
    assert found.sel(band="beta", source="a", target="c").max() < 0.2
    assert found.sel(band="highgamma").max() < 0.35
    assert plv_windows(data[None, :, :2000], 500, BANDS)[0, 1, 0, 1] > 0.98


def test_plv_of_independent_noise_falls_with_the_root_of_the_window():
    data, pairs = noise(12, 32000), np.triu_indices(12, 1)
    short, long = (
        plv(data, 500, {"gamma": (30, 50)}, s, s).values[:, 0, *pairs].mean() for s in (2, 32)
    )
    assert short < 0.16 and short / long == pytest.approx(4, rel=0.15)


def test_correlation_is_signed_and_matches_numpy():
    data = noise(4, 500)
    data[1] = -data[0]
    expected = np.corrcoef(data) - np.eye(4)
    np.testing.assert_allclose(correlation_windows(data[None])[0], expected, atol=1e-12)
    np.testing.assert_allclose(correlation(data, 500)[0, 0], expected, atol=1e-6)


@given(st.sampled_from(MEASURES), st.integers(2, 40), st.floats(250, 1000), st.integers(-9, 6))
def test_networks_are_symmetric_bounded_and_free_of_units(measure, contacts, sfreq, exponent):
    data = noise(contacts, 1000)
    found = measure(data, sfreq, {"beta": (15, 25)}, 0.5, 0.4).values
    assert (found == found.swapaxes(2, 3)).all() and np.abs(found).max() <= 1
    assert not np.diagonal(found, axis1=2, axis2=3).any()
    scaled = measure(data * 10.0**exponent, sfreq, {"beta": (15, 25)}, 0.5, 0.4)
    np.testing.assert_allclose(scaled, found, atol=1e-5)


@pytest.mark.parametrize("measure", MEASURES)
def test_a_flat_window_is_missing_for_that_contact_alone(measure):
    data = noise(3, 1000)
    data[2, :500] = 0.1
    missing = np.isnan(measure(data, 500, {"beta": (15, 25)}).values[:, 0])
    assert missing[0].tolist() == [[0, 0, 1], [0, 0, 1], [1, 1, 0]] and not missing[1].any()


def test_bands_beyond_nyquist_are_clipped_or_skipped_aloud():
    with pytest.warns(UserWarning, match="Nyquist") as said:
        found = plv(noise(), 200, {"gamma": (80, 150), "ripple": (150, 250)})
    assert len(said) == 2 and list(found.high_hz) == [100]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"half_bandwidth": 1}, "single taper"),
        ({"bands": {"thin": (10.2, 10.4)}}, "holds none"),
        ({"bands": {"upturned": (25, 15)}}, "low < high"),
        ({"bands": {"high": (300, 400)}}, "below Nyquist"),
        ({"window_s": 10}, "fewer than one window"),
        ({"data": np.full((2, 1000), np.nan)}, "NaN"),
        ({"data": np.zeros(1000)}, "contacts, samples"),
        ({"backend": "quick"}, "fast"),
    ],
)
def test_bad_arguments_are_explained(change, message):
    with pytest.raises(ValueError, match=message):
        coherence(**{"data": noise(), "sfreq": 500, "bands": BANDS} | change)
