"""The jackknife of the markers that are read off a stored network: strength, D_RS and outflow."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ictalflow.analyses.confidence.draws import Array, Flags
from ictalflow.graph.strength import drs
from ictalflow.results.networks import StoredNetwork
from ictalflow.stats.effects import percentile_interval


def subsampled(marker: Callable[[Array], Array], network: Array, kept: Flags) -> Array:
    """(draws, contacts): the marker of the network among each draw's contacts, NaN elsewhere."""
    drawn = np.full(kept.shape, np.nan)
    for values, rows in zip(drawn, kept, strict=True):
        values[rows] = marker(network[rows][:, rows])
    return drawn


def drs_interval(
    network: StoredNetwork, strength: Array, drawn: Array, confidence_percent: float
) -> dict[str, Any] | None:
    """D_RS and its interval, over the draws that keep a removed and a spared contact."""
    whole = drs(strength, network.removed, network.spared)
    if np.isnan(whole):
        return None
    values = np.array([drs(own, network.removed, network.spared) for own in drawn])
    low, high = percentile_interval(values, confidence_percent / 100)
    return {"drs": whole, "drs_low": low, "drs_high": high, "n_draws": np.isfinite(values).sum()}
