"""Controls, and comparisons with real data and publications: the source of docs/validation.md.

Each `study_*` module has a `study(data, full)` that gives its tables. `data` is the folder of
reference data. With `full` false it uses fewer cohorts, and takes seconds.
"""
