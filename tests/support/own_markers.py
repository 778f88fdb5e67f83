"""Files that declare a user's markers."""

PEAK_TO_PEAK = """from ictalflow.markers import marker

@marker("peak_to_peak", window_s=0.5)
def peak_to_peak(data, sfreq):
    return data.max(axis=1) - data.min(axis=1)
"""
BROKEN = """
@marker("broken")
def broken(data, sfreq):
    return data[99]
"""
