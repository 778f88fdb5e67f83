"""The only reader of users' files. Internal.

Planning a run reads sidecars for every recording, so the modules that do that use the standard
library alone. NumPy and MNE load when a signal or an array is opened.
"""
