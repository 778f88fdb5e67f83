import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import hilbert

from ictalflow.connectivity.dipoles import between_regions, dipole_locking, plain_dipole_locking


@given(st.integers(0, 999), st.sampled_from([1e-6, 1.0, 1e6]))
def test_the_kernel_is_the_direct_calculation(seed, scale):
    rng = np.random.default_rng(seed)
    epochs, weights = scale * rng.normal(size=(3, 6, 200)), rng.normal(size=(9, 6))
    phases = np.angle(hilbert(weights @ epochs))
    direct = np.abs(np.exp(1j * (phases[:, :, None] - phases[:, None])).mean(axis=3)).mean(axis=0)
    ours = dipole_locking(hilbert(epochs), weights, "plv")
    np.testing.assert_allclose(ours, direct - np.eye(9), atol=1e-5)
    corrected = [
        f(hilbert(epochs), weights, "ciplv") for f in (dipole_locking, plain_dipole_locking)
    ]
    np.testing.assert_allclose(*corrected, atol=1e-5)


def test_leakage_inflates_plv_and_not_the_corrected_measure():
    epochs = hilbert(np.random.default_rng(0).normal(size=(10, 2, 2000)))
    epochs = np.concatenate([epochs, epochs[:, :1] * np.exp(1j)], axis=1)
    weights = np.array([[1, 0, 0], [1, 0.3, 0], [0, 0, 1]])
    plv, corrected = (dipole_locking(epochs, weights, measure)[0] for measure in ("plv", "ciplv"))
    assert plv[1] > 0.8 and corrected[1] < 0.1
    assert [plv[2], corrected[2]] == pytest.approx([1, 1], abs=1e-4)


def test_regions_are_joined_by_the_root_mean_square():
    locking = np.array([[0, 0.9, 0.3], [0.9, 0, 0.4], [0.3, 0.4, 0]])
    edge = np.sqrt((0.3**2 + 0.4**2) / 2)
    np.testing.assert_allclose(
        between_regions(locking, np.array([0, 0, 1])), [[0, edge], [edge, 0]]
    )
