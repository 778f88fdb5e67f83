"""Which contacts each draw of the jackknife keeps."""

import math

import numpy as np
from numpy.typing import NDArray

from ictalflow.dataset.faults import Skip

Array = NDArray[np.float64]
Flags = NDArray[np.bool_]
_FEWEST_KEPT = 3


def draw_contacts(
    valued: Flags, removed_percent: float, draws: int, rng: np.random.Generator
) -> Flags:
    """(draws, contacts). A share of the `valued` contacts goes, rounded up, and all the others."""
    count = int(valued.sum())
    removed = math.ceil(round(count * removed_percent / 100, 9))
    if count - removed < _FEWEST_KEPT:
        raise Skip(f"Removing {removed_percent:g}% of {count} contacts leaves too few to rank.")
    kept = np.zeros((draws, len(valued)), bool)
    kept[:, valued] = rng.permuted(np.tile(np.arange(count) >= removed, (draws, 1)), axis=1)
    return kept
