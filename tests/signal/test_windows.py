import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ictalflow.signal.windows import batches, window_length, window_starts


@given(st.integers(0, 10**6), st.floats(249, 2000), st.floats(0.05, 3), st.floats(0.05, 3))
def test_windows_fit_and_never_drift(count, sfreq, window_s, step_s):
    starts, length = window_starts(count, sfreq, window_s, step_s), window_length(sfreq, window_s)
    assert (np.abs(starts - np.arange(len(starts)) * step_s * sfreq) <= 0.5 + 1e-6).all()
    assert (starts + length <= count).all()
    assert len(starts) * step_s * sfreq + length >= count + 0.49
    assert [s for run in batches(starts, length, 50_000) for s in starts[run]] == list(starts)
