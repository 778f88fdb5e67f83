"""The figures of Conrad et al. 2020, from the finished tables."""
