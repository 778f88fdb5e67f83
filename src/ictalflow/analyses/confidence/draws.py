"""The draws behind each interval: some contacts removed, and the recording's parts resampled."""

import math

import numpy as np

from ictalflow.dataset.faults import Skip
from ictalflow.markers.declaration import Array, Flags

_FEWEST_KEPT = 3
FEWEST_PARTS = 3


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


def repeat_changes(parts: Array, draws: int, rng: np.random.Generator) -> Array:
    """(draws, contacts): how a second recording of the same length might differ from this one.

    Each draw takes as many of the (parts, contacts) as there are, with replacement, and gives the
    change in their mean. Both recordings stray from the long-run value, so their difference has
    twice the variance of one. Chi-squared weights allow for a spread that rests on few parts.
    """
    count, known = len(parts), np.isfinite(parts)
    mean = parts.sum(axis=0, where=known) / np.maximum(known.sum(axis=0), 1)
    taken = rng.multinomial(count, np.full(count, 1 / count), draws)
    scale = np.sqrt(2 * count / rng.chisquare(count - 1, (draws, 1)))
    return np.asarray(scale * (taken @ np.where(known, parts - mean, 0.0)) / count)
