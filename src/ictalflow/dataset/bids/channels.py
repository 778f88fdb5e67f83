"""Read channels.tsv: which channels are contacts, and how they are labelled."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from ictalflow.dataset.faults import Fault
from ictalflow.dataset.names import is_not_brain
from ictalflow.dataset.tables import Table, is_missing, read_table

_BRAIN_TYPES = {"ieeg": {"ECOG", "SEEG", "DBS", "IEEG"}, "eeg": {"EEG"}}
_KNOWN_TYPES = re.compile(
    r"I?EEG|SEEG|ECOG|DBS|[HV]?EOG|E[CK]G|EMG|TRIG|STIM|MISC|OTHER|REF|ADC|DAC|DC|AUDIO|PD|PPG|GSR"
    r"|RESP|TEMP|BIO|PUPIL|EYEGAZE|SYSCLOCK|HLU|FITERR|MEG\w*"
)
_LABEL_COLUMNS = {"soz": ("soz",), "resected": ("resected", "rz")}
_LABEL_WORDS = {"soz": {"soz"}, "resected": {"resect", "resected", "rz"}}


@dataclass(frozen=True)
class Channel:
    """One channel. `dropped` says why it is not analysed, and is empty for a good contact."""

    name: str
    units: str = ""
    dropped: str = ""
    type: str = ""


def channel_from_header(name: str, type: str = "", bad: bool = False) -> Channel:
    """A channel of a recording that has no channels.tsv, with the file's own type and verdict."""
    kind, dropped = type.upper(), ""
    if bad:
        dropped = "marked bad"
    elif kind and kind not in _BRAIN_TYPES["ieeg"] | _BRAIN_TYPES["eeg"]:
        dropped = f"typed {kind}"
    elif is_not_brain(name):
        dropped = "not a brain channel, by its name"
    return Channel(name, dropped=dropped, type=kind)


def read_channels_table(path: Path) -> Table:
    """The table, with each name present once."""
    table = read_table(path, ["name"])
    counts = Counter(row["name"] for row in table.rows)
    if "" in counts:
        raise Fault(f"{path.name} has a row with no name. Name the channel or remove the row.")
    if twice := [name for name, count in counts.items() if count > 1]:
        raise Fault(f"{path.name} lists {twice[0]} more than once. Keep one row per channel.")
    if not counts:
        raise Fault(f"{path.name} lists no channels. Add a row per channel.")
    return table


def channels_of(table: Table, datatype: str) -> list[Channel]:
    """Every listed channel, with the reason where it is dropped."""
    types = [row.get("type", "").upper() for row in table.rows]
    brain = _BRAIN_TYPES[datatype]
    if not brain & set(types):
        # Converters that know no better type every intracranial contact as EEG.
        brain = {"EEG"}
    channels = []
    for row, kind in zip(table.rows, types, strict=True):
        name, status = row["name"], row.get("status", "").lower()
        if status not in ("good", "bad") and not is_missing(status):
            raise Fault(f"{table.path.name}: {name} has status {status!r}. Write good or bad.")
        if status == "bad":
            dropped = "marked bad"
        elif not (_KNOWN_TYPES.fullmatch(kind) or is_missing(kind) or is_not_brain(name)):
            raise Fault(
                f"{table.path.name}: {name} has type {kind!r}, which BIDS does not define. "
                "Write ECOG, SEEG or EEG for a contact, or MISC to drop it."
            )
        elif kind not in brain and not is_missing(kind):
            dropped = f"typed {kind}"
        else:
            dropped = channel_from_header(name).dropped
        channels.append(
            Channel(name, row.get("units", ""), dropped, "" if is_missing(kind) else kind)
        )
    return channels


def labelled(table: Table, label: str) -> frozenset[str] | None:
    """The contacts that carry `soz` or `resected`; None where the table does not say."""
    found: dict[str, frozenset[str]] = {}
    for column in _LABEL_COLUMNS[label]:
        flags = {row["name"]: table.flag(row, column) for row in table.rows}
        if any(flag is not None for flag in flags.values()):
            found[column] = frozenset(name for name, flag in flags.items() if flag)
    described = frozenset(
        row["name"]
        for row in table.rows
        if _LABEL_WORDS[label]
        & set(re.split(r"\s*[,;|/+]\s*", row.get("status_description", "").lower()))
    )
    if described:
        found["status_description"] = described
    if len(set(found.values())) > 1:
        disputed = sorted(
            frozenset.union(*found.values()) - frozenset.intersection(*found.values())
        )
        raise Fault(
            f"{table.path.name}: columns {' and '.join(found)} disagree on whether "
            f"{', '.join(disputed[:5])} is {label}. Make them agree, or keep one."
        )
    return next(iter(found.values()), None)
