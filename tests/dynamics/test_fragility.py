import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.linear_model import Ridge
from sklearn.metrics import r2_score

from ictalflow.dataset.cohort import Cohort
from ictalflow.dynamics import fragility
from ictalflow.dynamics.models import fit_models

WALK = np.cumsum(np.random.default_rng(0).normal(size=(10, 800)), axis=1)


def test_models_of_a_real_seizure_equal_scikit_learns(reference_data):
    file = Cohort(reference_data / "recordings").recording("sub-pt01_task-ictal_run-01").file
    windows = np.array([file.read(range(84), n, n + 250) for n in range(0, 2700, 450)])
    models = fit_models(windows)
    assert (models.ridge > 1e-4).any()
    for window, state, ridge, fit in zip(windows, *vars(models).values(), strict=True):
        before, after = window[:, :-1].T, window[:, 1:].T
        for trial in 1e-4 * 10 ** (np.arange(40) / 2):
            peer = Ridge(trial * (before**2).sum(0).mean(), fit_intercept=False).fit(before, after)
            if np.abs(np.linalg.eigvals(peer.coef_)).max() < 1:
                break
        assert ridge == pytest.approx(trial)
        np.testing.assert_allclose(state, peer.coef_, atol=1e-8)
        expected = r2_score(after, peer.predict(before), multioutput="variance_weighted")
        assert fit == pytest.approx(expected)


@given(
    st.floats(-8, 8), st.permutations(range(10)), st.sampled_from([1.25, 1 + 0.3j, "unit_circle"])
)
def test_units_and_order_change_nothing(exponent, order, z):
    expected = fragility(WALK, 999.412, z=z, side="product").values[order]
    result = fragility(WALK[order] * 10**exponent, 999.412, z=z, side="product", threads=2)
    np.testing.assert_allclose(result.values, expected, atol=1e-7)


def test_product_is_row_times_column():
    row, column, both = (fragility(WALK, 1000, side=side) for side in ("row", "column", "product"))
    np.testing.assert_allclose(both.values, row.values * column.values)
    assert both.dims == ("contact", "time") and (column.min("contact") == 0).all()


def test_a_silent_window_is_nan_and_a_short_one_warns():
    data = np.hstack([np.zeros((10, 250)), WALK])
    assert np.isnan(fragility(data, 1000).values).all(axis=0).nonzero()[0].tolist() == [0]
    with pytest.warns(UserWarning, match="8 samples for 10 contacts"):
        fragility(WALK, 32)
