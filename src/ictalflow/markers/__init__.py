"""Markers: each gives every contact of a recording a number, and higher is more suspect."""

from ictalflow.markers.users import marker

__all__ = ["marker"]
