import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.multitest import multipletests

from ictalflow.stats.multiple import fdr, holm


@pytest.mark.parametrize(("adjust", "method"), [(holm, "holm"), (fdr, "fdr_bh")])
@given(values=st.lists(st.floats(0, 1), min_size=1, max_size=12))
def test_agrees_with_statsmodels_and_ignores_nan(adjust, method, values):
    expected = [np.nan, *multipletests(values, method=method)[1]]
    np.testing.assert_allclose(adjust([np.nan, *values]), expected, atol=1e-15)


@pytest.mark.parametrize("adjust", [holm, fdr])
def test_shape_is_kept(adjust):
    values = np.array([[0.01, 0.04], [0.03, 0.5]]).T
    np.testing.assert_array_equal(adjust(values).ravel(), adjust(values.ravel()))
    assert adjust([]).shape == (0,)
