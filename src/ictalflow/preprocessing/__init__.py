"""A recording's screened, filtered and referenced signal, in blocks."""
