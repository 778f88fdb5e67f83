"""Interictal node strength, normalised for distance, and D_RS (Wang 2020)."""
