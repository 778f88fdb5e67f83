import mne_connectivity
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictalflow.connectivity import phase_slope_index
from ictalflow.connectivity.phase_slope import reference_phase_slope_index
from ictalflow.dataset.cohort import Cohort
from ictalflow.preprocessing.prepared import Preprocessed
from ictalflow.settings.preprocessing import Preprocessing

BETA = (13.0, 30.0)


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


@pytest.mark.parametrize("measure", [phase_slope_index, reference_phase_slope_index])
def test_a_contact_leads_its_delayed_copy(measure):
    source = noise(8, 255)
    epochs = np.stack([source[:, 5:], source[:, :-5], -3 * source[:, 5:]], axis=1)
    psi = measure(epochs, 500.0, BETA)
    # Seven steps of 2 Hz, each turning the phase by 2 pi * 2 Hz * 10 ms.
    assert psi[0, 1] == pytest.approx(7 * np.sin(2 * np.pi * 2 * 0.01), rel=0.15)
    assert psi[1, 0] == -psi[0, 1] and abs(psi[0, 2]) < 1e-12


@pytest.mark.parametrize(
    ("sfreq", "length", "band", "half_bandwidth"),
    [(500, 250, BETA, 4), (999.412, 499, BETA, 2.5), (249.85, 125, (30, 200), 1.5)],
)
def test_it_equals_mne_connectivity(sfreq, length, band, half_bandwidth):
    epochs = noise(3, 5, length).cumsum(axis=2) + 1e4
    epochs[1, 2] = 0.1
    expected = reference_phase_slope_index(epochs, sfreq, band, half_bandwidth)
    ours = phase_slope_index(epochs, sfreq, band, half_bandwidth)
    np.testing.assert_allclose(ours, expected, atol=1e-9, rtol=0)


def test_it_equals_mne_connectivity_with_its_own_defaults_on_a_real_spike(reference_data):
    cohort = Cohort(reference_data / "recordings")
    recording = cohort.recording("sub-zurich01_task-interictalsleep_run-01")
    signal = Preprocessed(recording, Preprocessing(reference="none"))
    epochs = np.array([signal.segment(time_s, 0.5) for time_s in (0.3, 3.47)])
    pairs = np.triu_indices(len(signal.contacts), 1)
    options = {"indices": pairs, "sfreq": signal.sfreq, "fmin": 13, "fmax": 30, "verbose": "error"}
    each = [mne_connectivity.phase_slope_index(e[None], **options).get_data() for e in epochs]
    ours = phase_slope_index(epochs, signal.sfreq, BETA)
    np.testing.assert_allclose(ours[pairs], np.mean(each, axis=0)[:, 0], atol=1e-9, rtol=0)


def test_batches_of_epochs_average_like_single_ones():
    epochs = noise(70, 40, 250)
    each = [phase_slope_index(epoch[None], 500, BETA) for epoch in epochs]
    np.testing.assert_allclose(phase_slope_index(epochs, 500, BETA), np.mean(each, 0), atol=1e-12)


@given(st.integers(0, 10**6), st.permutations(range(4)))
def test_order_gain_and_offset_of_contacts_do_not_matter(seed, order):
    epochs, gains = noise(2, 4, 100, seed=seed), 10 ** (3 * noise(4, 1, seed=seed))
    changed = phase_slope_index(((epochs + 5) * gains)[:, order], 200, BETA)
    expected = phase_slope_index(epochs, 200, BETA)[np.ix_(order, order)]
    np.testing.assert_allclose(changed, expected, atol=1e-10)


@pytest.mark.parametrize(
    ("epochs", "band", "message"),
    [
        (noise(3, 250), BETA, "epochs, contacts, samples"),
        (noise(0, 3, 250), BETA, "not empty"),
        (np.full((1, 3, 250), np.nan), BETA, "finite"),
        (noise(1, 3, 250), (13, 15), "two frequencies"),
    ],
)
def test_unusable_input_is_refused(epochs, band, message):
    with pytest.raises(ValueError, match=message):
        phase_slope_index(epochs, 500, band)
