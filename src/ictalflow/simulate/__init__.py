"""Simulated signals with planted effects. Internal."""
