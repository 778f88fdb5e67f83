"""Neural fragility of each recording (Li 2021, chapters 2 and 3)."""
