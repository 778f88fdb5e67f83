"""Where an implant's contacts lie, and its markers region by region."""
