"""Spikes that someone marked, or corrected after the detector."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import numpy as np

from ictalflow.dataset.bids.event_tables import events_of
from ictalflow.dataset.bids.events import Event
from ictalflow.dataset.names import match, members
from ictalflow.dataset.recording import Recording
from ictalflow.dataset.tables import Table, is_missing
from ictalflow.signal.spikes import discharges

UNGROUPED = "all"
_POPULATION_COLUMNS = ("population", "channel", "channels")


@dataclass(frozen=True)
class Spike:
    """A discharge, in seconds from the start of the file. `contacts` is empty for a mark."""

    onset_s: float
    population: str
    contacts: tuple[str, ...] = ()


def _marks(events: Iterable[Event], pattern: str, population: str = "") -> list[Spike]:
    """The spike markers. Without a `population`, whatever else a marker says stands for one."""
    marks = []
    for event in events:
        for text in (re.sub(r"[\s_-]+", " ", event.text).strip(), event.text):
            if found := re.search(pattern, text, re.IGNORECASE):
                rest = re.sub(r"#\s*\d+", "", text[: found.start()] + text[found.end() :])
                marks.append(Spike(event.onset_s, population or rest.strip(" :/,()")))
                break
    return marks


def _named(marks: list[Spike], contacts: Collection[str]) -> list[Spike]:
    """One spike per discharge, its population named by a contact or numbered.

    A marker's text may hold a patient's name, so only a contact's name is passed on.
    """
    marks = [marks[run[0]] for run in discharges(np.array([mark.onset_s for mark in marks]))]
    names: dict[str, str] = {}
    numbers: dict[str, str] = {}
    labels = Counter(mark.population for mark in marks)
    for label, _ in labels.most_common():
        if len(members(pair := label.replace(" ", "-"), contacts)) == 2:
            names[label] = pair
        elif contact := match([label], contacts).get(label):
            names[label] = contact
        elif list(labels) == [""]:
            names[label] = UNGROUPED
        else:
            names[label] = numbers.setdefault(label.casefold(), f"population {len(numbers) + 1}")
    return [Spike(mark.onset_s, names[mark.population]) for mark in marks]


def spikes_of_table(table: Table, pattern: str, contacts: Collection[str]) -> list[Spike]:
    """The spikes of an events table, in order of time."""
    column, marks = table.find(_POPULATION_COLUMNS), []
    for row in table.rows:
        population = row[column] if column and not is_missing(row[column]) else ""
        marks += _marks(events_of(replace(table, rows=(row,))), pattern, population)
    return _named(marks, contacts)


def marked_spikes(recording: Recording, pattern: str) -> list[Spike]:
    """The spikes of events.tsv or, where it marks none, of the signal file's annotations."""
    table, contacts = recording.events_table, [channel.name for channel in recording.channels]
    listed = spikes_of_table(table, pattern, contacts) if table else []
    return listed or _named(_marks(recording.file.annotations, pattern), contacts)
