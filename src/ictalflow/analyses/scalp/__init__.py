"""Source-level networks from resting scalp EEG (Hatlestad-Hall et al. 2021)."""
