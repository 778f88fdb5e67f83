"""A forest for inputs with spatial structure, and its validation by patient (Li 2021)."""

from ictalflow.learn.forest import PatchForest

__all__ = ["PatchForest"]
