"""Choose the seconds of a recording that a page has room for."""

from collections.abc import Iterable, Sequence

import numpy as np

Span = tuple[float, float]
BEFORE_S, AFTER_S = 10.0, 20.0
AROUND_SPIKE_S, MOST_SPIKES, MOST_ONSETS = 1.0, 40, 3
# Less than this shows too little of an onset to be worth its room.
LEAST_S = 9.0


def merged(spans: Iterable[Span]) -> list[Span]:
    """In order, with those that overlap joined."""
    joined: list[Span] = []
    for start, stop in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(stop, joined[-1][1])
        else:
            joined.append((start, stop))
    return joined


def choose_spans(
    onsets_s: Sequence[float], spikes_s: Sequence[float], duration_s: float, room_s: float
) -> list[Span]:
    """At most `room_s` in all: around the first onsets, then around evenly chosen spikes.

    A short recording is taken whole, and one with neither gives its start.
    """
    whole = BEFORE_S + AFTER_S
    if duration_s <= min(room_s, whole) or not (onsets_s or spikes_s):
        return [(0.0, min(duration_s, room_s, whole))]
    for_onsets = room_s * (2 / 3 if spikes_s else 1)
    onsets = onsets_s[: min(MOST_ONSETS, max(int(for_onsets // LEAST_S), 1))]
    share = min(for_onsets / (whole * len(onsets)), 1) if onsets else 0
    spans = [(onset - share * BEFORE_S, onset + share * AFTER_S) for onset in onsets]
    fitting = int((room_s - share * whole * len(onsets)) // (2 * AROUND_SPIKE_S))
    count = max(min(fitting, MOST_SPIKES, len(spikes_s)), 0)
    for at in np.linspace(0, len(spikes_s) - 1, count).round().astype(int):
        spans.append((spikes_s[at] - AROUND_SPIKE_S, spikes_s[at] + AROUND_SPIKE_S))
    inside = ((max(start, 0.0), min(stop, duration_s)) for start, stop in merged(spans))
    return [(start, stop) for start, stop in inside if start < stop]
