"""Seizures and bad spans from markers. Markers' free text must never reach a result."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.tables import Table, is_missing

_TEXT_COLUMNS = ("trial_type", "event_type", "eventtype", "description", "label", "type", "value")
_VOCABULARY = "sz seizure onset ons start eeg electrographic clinical event pb definite ictal"
# Different kinds of marker this close together describe one seizure; so does a quick repeat.
_SAME_SEIZURE_S = 180.0
_REPEAT_S = 30.0


@dataclass(frozen=True)
class Event:
    """A marker, in seconds from the start of the file. `text` may hold a patient's name."""

    onset_s: float
    duration_s: float
    text: str = field(repr=False)
    channels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Seizure:
    """A marked seizure. `marker` holds only the marker's standard words, so it is safe to show."""

    onset_s: float
    offset_s: float | None
    marker: str


def events_of(table: Table, conventions: Conventions | None = None) -> list[Event]:
    """The rows of events.tsv that have a time. With `conventions`, an onset must have one."""
    columns = [name for name in _TEXT_COLUMNS if name in table.columns]
    if table.rows and not columns:
        raise Fault(f"{table.path.name} has no trial_type column. Name the markers' column so.")
    events = []
    for row in table.rows:
        text = next((row[name] for name in columns if not is_missing(row[name])), "")
        if (onset := table.number(row, "onset")) is not None:
            cells = (row.get(name, "") for name in ("channel", "electrodes_involved"))
            named = tuple(cell for cell in cells if not is_missing(cell))
            events.append(Event(onset, table.number(row, "duration") or 0.0, text, named))
        elif conventions and find_seizures([Event(0.0, 0.0, text)], conventions):
            raise Fault(f"{table.path.name} has a seizure marker with no time. Give its onset.")
    return sorted(events, key=lambda event: event.onset_s)


def _words(event: Event) -> str:
    return re.sub(r"[\s_]+", " ", event.text).strip()


def says(pattern: str, event: Event) -> bool:
    """Whether a marker's text fits a pattern, in any letter case."""
    # Underscores count as spaces, unless the pattern asks for them.
    texts = (_words(event), event.text) if "_" in pattern else (_words(event),)
    return any(re.search(pattern, text, re.IGNORECASE) for text in texts)


def bad_spans(events: Sequence[Event], conventions: Conventions) -> list[tuple[float, float]]:
    """Start and end of each span marked bad. One of no length is a break in the signal."""
    return [
        (event.onset_s, event.onset_s + max(event.duration_s, 0.0))
        for event in events
        if says(conventions.bad_pattern, event)
    ]


def _seizure(
    markers: list[tuple[int, Event]], offset_s: float | None, patterns: Sequence[str]
) -> Seizure:
    rank, chosen = min(markers, key=lambda marker: (marker[0], marker[1].onset_s))
    if offset_s is None:
        # Only a marker that names the whole seizure gives its length by its duration.
        whole = [e for _, e in markers if re.fullmatch(r"(?i)(sz|seizure|ictal)\W*\d*", _words(e))]
        ends = [e.onset_s + e.duration_s for e in whole if e.duration_s > 0]
        offset_s = max((end for end in ends if end > chosen.onset_s), default=None)
    own = re.sub(r"\\.", " ", patterns[rank]).lower()
    allowed = set(re.findall("[a-z]+", f"{_VOCABULARY} {own}"))
    words = [word for word in re.findall("[a-z]+", chosen.text.lower()) if word in allowed]
    return Seizure(chosen.onset_s, offset_s, " ".join(words) or f"onset pattern {rank + 1}")


def find_seizures(events: Sequence[Event], conventions: Conventions) -> list[Seizure]:
    """Group onset markers into seizures, and take the best-ranked marker of each."""
    patterns = conventions.onset_patterns
    seizures: list[Seizure] = []
    markers: list[tuple[int, Event]] = []
    for event in sorted(events, key=lambda event: event.onset_s):
        if says(conventions.ignore_pattern, event) or says(conventions.bad_pattern, event):
            continue
        if says(conventions.offset_pattern, event):
            if markers and event.onset_s > markers[0][1].onset_s:
                seizures.append(_seizure(markers, event.onset_s, patterns))
                markers = []
            continue
        rank = next((n for n, pattern in enumerate(patterns) if says(pattern, event)), None)
        if rank is None:
            continue
        # The least trusted markers (clinical signs, doubts) recur within one seizure.
        repeated = rank if rank == 0 or rank < len(patterns) - 1 else None
        if any(
            event.onset_s - earlier.onset_s > (_REPEAT_S if other == repeated else _SAME_SEIZURE_S)
            for other, earlier in markers
        ):
            seizures.append(_seizure(markers, None, patterns))
            markers = []
        markers.append((rank, event))
    if markers:
        seizures.append(_seizure(markers, None, patterns))
    return seizures
