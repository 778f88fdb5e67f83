"""Functional networks: symmetric matrices with a zero diagonal, one per window and band."""

from ictalflow.connectivity.sliding import coherence, correlation, plv

__all__ = ["coherence", "correlation", "plv"]
