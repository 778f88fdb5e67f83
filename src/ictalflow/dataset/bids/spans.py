"""The times that are not the brain at rest: artefacts, stimulation, and joins in the signal."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.bids.events import Event, says
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.names import expand_shorthand

_JOIN = r"^(bad |edge )?boundary\b|^edge\b"
# Pulses this close together are one train, and the response to the last takes a second.
_TRAIN_GAP_S = 10.0
_RESPONSE_S = 1.0


@dataclass(frozen=True, order=True)
class Span:
    """An `artefact`, `stimulation` or `join`. With no `contacts`, it concerns all of them.

    `contacts` are channels' names. A join has no length: nothing may be computed across it.
    """

    start_s: float
    stop_s: float
    kind: str
    contacts: frozenset[str] = frozenset()


def named_contacts(cells: tuple[str, ...], names: Collection[str]) -> frozenset[str] | None:
    """The channels that an event concerns: empty for all, None where one matches no channel."""
    if not cells or any(re.fullmatch(r"(?i)all( \w+)?|\*", cell) for cell in cells):
        return frozenset()
    try:
        return frozenset(expand_shorthand(";".join(cells), names, ""))
    except Fault:
        return None


def _trains(pulses: Iterable[Event]) -> list[Span]:
    trains: list[list[float]] = []
    for pulse in sorted(pulses, key=lambda event: event.onset_s):
        stop = pulse.onset_s + max(pulse.duration_s, 0.0)
        if trains and pulse.onset_s - trains[-1][1] <= _TRAIN_GAP_S:
            trains[-1][1] = max(trains[-1][1], stop)
        else:
            trains.append([pulse.onset_s, stop])
    return [Span(start, stop + _RESPONSE_S, "stimulation") for start, stop in trains]


def spans_of(events: Sequence[Event], rules: Conventions, names: Collection[str]) -> list[Span]:
    """The spans that markers give. An artefact on a contact that is unknown concerns them all."""
    spans, pulses = [], []
    contacts: dict[tuple[str, ...], frozenset[str]] = {}
    for event in events:
        if says(rules.bad_pattern, event):
            if event.channels not in contacts:
                contacts[event.channels] = named_contacts(event.channels, names) or frozenset()
            start, own = event.onset_s, contacts[event.channels]
            # The duration of an EEGLAB boundary is what was already cut out.
            if says(_JOIN, event) or (event.duration_s <= 0 and not own):
                spans.append(Span(start, start, "join"))
            elif event.duration_s > 0:
                spans.append(Span(start, start + event.duration_s, "artefact", own))
        elif rules.stimulation_pattern and says(rules.stimulation_pattern, event):
            pulses.append(event)
    return list(dict.fromkeys(spans + _trains(pulses)))


def epoch_length_s(metadata: Mapping[str, Any]) -> float | None:
    """The length of an epoch, where the sidecar says that the file is made of them."""
    if str(metadata.get("RecordingType", "")).strip().lower() != "epoched":
        return None
    try:
        length = float(str(metadata.get("EpochLength")))
    except ValueError:
        return None
    return length if 0.01 <= length < math.inf else None


def epoch_joins(metadata: Mapping[str, Any], duration_s: float) -> list[Span]:
    """The joins between a file's epochs."""
    length = epoch_length_s(metadata)
    if length is None:
        return []
    times = (length * n for n in range(1, math.ceil(duration_s / length - 1e-6)))
    return [Span(time, time, "join") for time in times]
