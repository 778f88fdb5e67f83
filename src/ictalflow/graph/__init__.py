"""Metrics of weighted, undirected networks, and their jackknife over contacts (Conrad 2020)."""

from ictalflow.graph.measures import metrics
from ictalflow.graph.subsampling import jackknife

__all__ = ["jackknife", "metrics"]
