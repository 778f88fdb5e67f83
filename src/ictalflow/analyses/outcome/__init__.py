"""Surgical outcome, predicted from heatmaps around the onset (Li 2021, chapter 3)."""
