"""Turn a marker's values in each draw into rank intervals and a confidence set."""

import numpy as np
from scipy.stats import rankdata

from ictalflow.analyses.confidence.draws import Array, Flags
from ictalflow.dataset.faults import Skip
from ictalflow.graph.stability import confidence_set, settled, winners
from ictalflow.stats.effects import percentile_interval

CONFIDENCE_COLUMNS = ("rank", "rank_low", "rank_high", "top_share", "in_confidence_set")


def ranks_from_top(values: Array) -> Array:
    """1 for the highest along the last axis. Ties share their mean rank, and NaN stays NaN."""
    return np.asarray(rankdata(-settled(values), axis=-1, nan_policy="omit"))


def rank_confidence(drawn: Array, confidence_percent: float) -> dict[str, Array | Flags]:
    """`CONFIDENCE_COLUMNS` after the first, from (draws, contacts) values, NaN where removed.

    Rank r among the K contacts of a draw is stretched to 1 + (r - 1)(N - 1)/(K - 1), whose mean
    is the rank among all N if removal changes no value. Intervals are rounded outwards.
    """
    won = winners(drawn)
    if not won.any():
        raise Skip("No contact stands above another in any draw.")
    drawn = drawn[(~np.isnan(drawn)).sum(axis=1) > 1]
    kept = (~np.isnan(drawn)).sum(axis=1, keepdims=True)
    stretched = 1 + (ranks_from_top(drawn) - 1) * (drawn.shape[1] - 1) / (kept - 1)
    level = confidence_percent / 100
    low, high = np.array([percentile_interval(own, level) for own in stretched.T]).T
    share, _, members = confidence_set(won, level)
    columns = (np.floor(low + 1e-9), np.ceil(high - 1e-9), share, members)
    return dict(zip(CONFIDENCE_COLUMNS[1:], columns, strict=True))
