import numpy as np
import pytest

from ictalflow.signal.filters import band_pass, zero_phase


@pytest.fixture(scope="session")
def background():
    """30 s of 24 contacts at 1 kHz, with more slow than fast power."""
    white = np.random.default_rng(0).normal(size=(24, 30_000))
    return 150 * zero_phase(white, band_pass(1000, None, 15, order=1)) + white


@pytest.fixture(scope="session")
def contacts():
    return [f"{stem}{number}" for stem in "ABC" for number in range(1, 9)]
