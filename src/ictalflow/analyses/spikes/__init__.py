"""Spike-associated networks: which contacts lead during interictal spikes (Bear 2023)."""
