"""Figures drawn from finished tables. Internal."""
