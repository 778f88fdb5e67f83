"""The sidecars of a BIDS folder, read with the standard library alone."""
