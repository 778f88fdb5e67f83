"""The publication's rules for which spikes count."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ictalflow.analyses.spikes.marks import Spike
from ictalflow.dataset.bids.events import Seizure
from ictalflow.dataset.faults import Skip
from ictalflow.preprocessing.prepared import Preprocessed
from ictalflow.preprocessing.screening import Stretch
from ictalflow.settings.spikes import Selection
from ictalflow.signal.spikes import isolated

USED = "used"
NO_SIGNAL, TOO_CLOSE, OTHER = (
    "outside the usable signal",
    "too close to another",
    "other population",
)


def interictal_stretches(
    signal: Preprocessed, seizures: Sequence[Seizure], selection: Selection
) -> list[Stretch]:
    """The signal within the span and away from seizures. One with no offset may not have ended."""
    stretches, gap_s = signal.within(*selection.span_s), selection.seizure_gap_s
    if not stretches:
        raise Skip("It has no signal within spikes.selection.span_s.")
    clear = []
    for stretch in stretches:
        cuts = []
        for seizure in seizures:
            end_s = np.inf if seizure.offset_s is None else seizure.offset_s + gap_s
            ends = (np.array([seizure.onset_s - gap_s, end_s]) - stretch.time_s) * signal.sfreq
            low, high = np.rint(stretch.start + ends).clip(stretch.start, stretch.stop)
            cuts.append((int(low), int(high)))
        clear += stretch.without(cuts, signal.sfreq)
    if not clear:
        raise Skip(
            f"All of it lies within {gap_s:g} s of a marked seizure, or follows one that has no "
            "offset. Lower spikes.selection.seizure_gap_s, or use an interictal recording."
        )
    return clear


def epoch_start(
    onset_s: float, length: int, stretches: Sequence[Stretch], sfreq: float
) -> int | None:
    """The first sample of a spike's epoch; None where it does not fit inside one stretch."""
    for stretch in stretches:
        start = stretch.start + round((onset_s - stretch.time_s) * sfreq)
        if stretch.start <= start <= stretch.stop - length:
            return start
    return None


def verdicts(spikes: Sequence[Spike], fits: Sequence[bool], separation_s: float) -> list[str]:
    """`USED`, or why not, for spikes in order of time.

    The predominant population is the one with most spikes that pass the other rules. Of two that
    tie, it is the one that occurs first.
    """
    alone = isolated(np.array([spike.onset_s for spike in spikes]), separation_s)
    said = [
        NO_SIGNAL if not inside else USED if apart else TOO_CLOSE
        for inside, apart in zip(fits, alone, strict=True)
    ]
    pairs = list(zip(spikes, said, strict=True))
    counts = Counter(spike.population for spike, verdict in pairs if verdict == USED)
    first = max(counts, key=counts.__getitem__, default=None)
    return [OTHER if why == USED and spike.population != first else why for spike, why in pairs]
