"""Markers: each gives every contact of a recording a number, and higher is more suspect."""
