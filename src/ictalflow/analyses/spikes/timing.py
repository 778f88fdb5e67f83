"""Move marks to the start of their spikes.

An epoch that opens on a spike's peak has lost the leader's rise and kept its followers', so the
leader is missed. One that opens early loses nothing.
"""

from collections.abc import Sequence

import numpy as np

from ictalflow.analyses.spikes.selection import epoch_start
from ictalflow.preprocessing.prepared import Preprocessed
from ictalflow.signal.spike_marks import AFTER_S, BEFORE_S, lateness

LATE_S = 0.008
_LEAD_S = 0.02
_FEWEST, _MOST = 3, 200


def measured_lateness(signal: Preprocessed, onsets_s: Sequence[float]) -> float:
    """How long after the start of their mean spike the marks lie; NaN if that cannot be told."""
    length = round((BEFORE_S + AFTER_S) * signal.sfreq)
    some = onsets_s[:: len(onsets_s) // _MOST + 1]
    found = (epoch_start(s - BEFORE_S, length, signal.stretches, signal.sfreq) for s in some)
    starts = [start for start in found if start is not None]
    if len(starts) < _FEWEST:
        return np.nan
    total = sum((signal.read(start, start + length) for start in starts), np.zeros(1))
    return lateness(total / len(starts), signal.sfreq)


def mark_offset(late_s: float, given_s: float | None) -> tuple[float, list[str]]:
    """The seconds to add to each mark, and notes. With none given, late marks are moved."""
    if given_s is None and late_s > LATE_S:
        offset_s = -round(late_s + _LEAD_S, 3)
        return offset_s, [
            f"The marks are late: {1000 * late_s:.0f} ms after the spikes begin. They were moved "
            f"by {offset_s:g} s (spikes.selection.mark_offset_s)."
        ]
    offset_s = given_s or 0.0
    if late_s + offset_s > LATE_S:
        return offset_s, [
            f"The marks are late: epochs open {1000 * (late_s + offset_s):.0f} ms after the spikes "
            "begin, which can hide the leading contact. Move them earlier, in the corrected table "
            "or with spikes.selection.mark_offset_s."
        ]
    return offset_s, []
