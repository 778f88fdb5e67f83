"""One module per marker, each with a `MARKER`. The registry finds them by itself.

Planning imports them all, so they import NumPy and the methods inside their functions.
"""
