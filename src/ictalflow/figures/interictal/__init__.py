"""Figures 2 to 4 of Wang 2020."""
