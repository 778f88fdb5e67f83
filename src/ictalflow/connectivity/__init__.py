"""Functional networks: symmetric ones per window and band, and the directed phase slope index."""

from ictalflow.connectivity.phase_slope import phase_slope_index
from ictalflow.connectivity.sliding import coherence, correlation, plv

__all__ = ["coherence", "correlation", "phase_slope_index", "plv"]
