"""Put each window of a heatmap on one scale."""

import numpy as np
from numpy.typing import NDArray


def stretched(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """(contacts, ...) values, from 0 at the lowest contact of each window to 1 at the highest.

    In a window of equal values no contact stands out, so all become 0. One with a NaN is all NaN.
    """
    span = np.ptp(values, axis=0)
    return np.asarray((values - values.min(axis=0)) / np.where(span > 0, span, np.inf))
