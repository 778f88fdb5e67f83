import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from sklearn.preprocessing import minmax_scale

from ictalflow.stats.scaling import stretched


@given(arrays(float, (4, 3), elements=st.integers(-2, 2)))
def test_it_is_scikit_learns_scaling_even_of_flat_windows(values):
    np.testing.assert_allclose(stretched(values), minmax_scale(values), atol=1e-12)


def test_a_gap_stays_a_gap():
    values = stretched(np.array([[1.0, np.nan], [3.0, 2.0]]))
    np.testing.assert_array_equal(values, [[0, np.nan], [1, np.nan]])
