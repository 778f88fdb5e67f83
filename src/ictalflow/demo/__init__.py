"""The simulated demo cohort. Internal."""
