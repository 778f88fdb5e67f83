"""Tests and effect sizes. Internal."""
