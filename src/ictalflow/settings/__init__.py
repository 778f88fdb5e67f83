"""The models of the configuration. Internal."""
