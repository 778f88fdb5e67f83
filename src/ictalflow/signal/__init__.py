"""Filters, references, windows, spectra and detectors, on arrays. Internal."""
