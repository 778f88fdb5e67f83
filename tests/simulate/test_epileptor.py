import numpy as np
import pytest
from scipy.signal import welch

from ictalflow.dataset.connectome import read_connectome, read_sensors
from ictalflow.settings.simulation import Simulation
from ictalflow.simulate.epileptor import X1, X2, X3, Epileptors, Z, integrate
from ictalflow.simulate.epileptor_sensors import coloured_noise, distances, gain_matrix
from support.virtual_brain import SensorsInternal, library_run, monitors, network_of_76, noise


@pytest.mark.parametrize(
    ("start", "milliseconds"), [({}, 200), ({X1: 0.5, X2: 0.3}, 20), ({Z: -0.5}, 1)]
)
def test_without_noise_the_kernel_follows_the_library(start, milliseconds):
    """From rest, and from the other branch of each piecewise term. A negative z soon diverges."""
    rng, network = np.random.default_rng(0), network_of_76(spike_noise=0.0, rhythm_noise=0.0)
    state = network.resting_state() + rng.normal(0, 0.05, (8, 76))
    state[X3] += rng.normal(0, 0.5, 76)
    for variable, value in start.items():
        state[variable, :10] = value
    expected, final = library_run(network, state)(milliseconds)
    field = integrate(network, state, milliseconds, rng)
    print(f"field {np.abs(field - expected).max():.1e}, state {np.abs(state - final).max():.1e}")
    np.testing.assert_allclose(field, expected, atol=1e-6, rtol=0)
    np.testing.assert_allclose(state, final, atol=1e-6, rtol=0)


@pytest.mark.slow
def test_with_noise_the_spectra_agree():
    """Forty separate pairs of regions, so that a short run averages over many rhythms."""
    weights = np.kron(np.eye(40), [[0.0, 1.0], [0.3, 0.0]])
    network, rng = Epileptors(weights, np.tile([-2.1, -2.35], 40)), np.random.default_rng(0)
    state = network.resting_state()
    integrate(network, state, 3000, rng)
    theirs, ours = library_run(network, state)(3000)[0], integrate(network, state, 3000, rng)
    hz, power = welch(np.array([ours, theirs]), 1000, nperseg=500)
    edges = [2, 6, 14, 30, 90, 250, 500]
    bands = np.add.reduceat(power, np.searchsorted(hz, edges[:-1]), axis=2)
    means = bands.reshape(2, 40, 2, -1).mean(axis=1)
    print("ratios", (means[0] / means[1]).round(3))
    np.testing.assert_allclose(means[0], means[1], rtol=0.15)
    assert hz[power.mean(axis=1).argmax(axis=1)].tolist() == [10, 10]


def test_a_region_seizes_only_above_the_critical_excitability():
    network = Epileptors(np.zeros((2, 2)), np.array([-2.1, -1.9]))
    state, rng, highest = network.resting_state(), np.random.default_rng(0), np.full(2, -np.inf)
    for _ in range(300):
        integrate(network, state, 10, rng)
        highest = np.maximum(highest, state[X1])
    assert highest[0] < -1 and highest[1] > 0


def test_the_gain_is_that_of_the_librarys_monitor():
    connectome, (names, mm) = read_connectome(None), read_sensors(None)
    monitor = monitors.iEEG(sensors=SensorsInternal(labels=np.array(names), locations=mm))
    theirs = monitor.analytic(connectome.centres_mm, connectome.orientations)
    ours = gain_matrix(mm, connectome.centres_mm, connectome.areas_mm2, connectome.orientations)
    apart = distances(mm, connectome.centres_mm) > 1
    np.testing.assert_allclose(ours[apart], (4 * np.pi * connectome.areas_mm2 * theirs)[apart])


def test_the_default_observation_noise_is_the_librarys_with_the_thesis_settings():
    source = noise.Additive(nsig=np.array([1.0]), ntau=0.1)
    source.configure_coloured(0.05, (200,))
    theirs = np.array([source.generate((200,)) for _ in range(500)]).T
    settings = Simulation()
    level, colour = settings.observation_sd, settings.observation_correlation
    ours = coloured_noise(theirs.shape, level, colour, np.random.default_rng(0))
    for lag in (0, 1, 2):
        one, other = ((x[:, lag:] * x[:, : 500 - lag]).mean() for x in (ours, theirs))
        assert one == pytest.approx(other, rel=0.06)
