"""Turn a clinic's files into a BIDS dataset that names nobody. Internal."""
