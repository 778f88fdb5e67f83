"""Pages drawn from finished tables. Internal."""
