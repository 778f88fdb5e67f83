"""Linear models of EEG, and their neural fragility (Li 2021)."""

from ictalflow.dynamics.heatmap import fragility
from ictalflow.dynamics.perturbation import perturbation_norms

__all__ = ["fragility", "perturbation_norms"]
