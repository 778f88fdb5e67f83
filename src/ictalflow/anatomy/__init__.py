"""Coordinate spaces, the template brain and its atlas. Nothing here downloads."""
