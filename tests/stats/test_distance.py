import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit

from ictalflow.stats.distance import fit_curve, pair_sums


def rational(x, a, b, c):
    return (a * x + b) / (x + c)


@given(st.floats(-0.3, 0.3), st.floats(1, 10), st.floats(-2, 40))
def test_the_fit_is_scipys_least_squares(a, k, c):
    rng = np.random.default_rng(0)
    mm, truth = rng.uniform(4, 150, 3000), (a, k + a * c, c)
    coupling = rational(mm, *truth) + rng.normal(0, 0.02, len(mm))
    expected = rational(mm, *curve_fit(rational, mm, coupling, (0.1, 5, 5))[0])
    curve = fit_curve(pair_sums(mm, coupling))
    sloping = mm >= curve.nearest_mm
    np.testing.assert_allclose(curve(mm)[sloping], expected[sloping], atol=2e-3, rtol=1e-3)


def test_contacts_that_share_a_position_never_meet_the_pole():
    mm = np.linspace(5, 100, 96)
    curve = fit_curve(pair_sums(mm, 2 / (mm - 2)))
    assert curve.c == pytest.approx(-2, abs=1e-3)
    np.testing.assert_allclose(curve(np.array([0.0, 2.0, 5.0])), 2 / 3, atol=1e-4)


def test_two_distances_fix_no_curve():
    assert fit_curve(pair_sums(np.array([5.0, 5.0, 10.0]), np.ones(3))) is None
