"""Find the recordings of a BIDS folder, and the sidecars that apply to each."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ictalflow.dataset.faults import Fault

SIGNAL_EXTENSIONS = (".edf", ".bdf", ".vhdr", ".set", ".fif", ".mefd", ".nwb")
_LONG_ENTITIES = {"subject": "sub", "session": "ses", "acquisition": "acq"}


def entities_of(name: str) -> dict[str, str]:
    """The key-value pairs in a BIDS name."""
    pairs = (part.partition("-") for part in name.split("_"))
    return {key: value for key, dash, value in pairs if dash}


def _label(text: str) -> str:
    return str(int(text)) if text.isdecimal() else text.lower()


@dataclass(frozen=True)
class Entry:
    """A recording's place in a dataset. Paths are relative to the dataset's root."""

    name: str
    folder: str
    signals: tuple[str, ...] = ()
    networks: tuple[str, ...] = ()

    @cached_property
    def entities(self) -> dict[str, str]:
        """Such as `{"sub": "pt01", "task": "ictal"}`."""
        return entities_of(self.name)

    @property
    def participant_id(self) -> str:
        """Such as `sub-pt01`."""
        return self.name.partition("_")[0]

    @property
    def datatype(self) -> str:
        """`ieeg` or `eeg`."""
        return self.folder.rpartition("/")[2]

    def matches(self, filters: Mapping[str, Sequence[str]]) -> bool:
        """Whether each filtered entity has one of the wanted labels."""
        for key, wanted in filters.items():
            short = _LONG_ENTITIES.get(key, key)
            labels = {_label(label.removeprefix(f"{short}-")) for label in wanted}
            if labels and _label(self.entities.get(short, "")) not in labels:
                return False
        return True


def entry_for(relative_path: str) -> Entry:
    """The entry of one signal file, which need not exist yet."""
    folder, _, file = relative_path.rpartition("/")
    return Entry(file.rpartition("_")[0], folder, (file,))


class Layout:
    """The file names of one dataset, each folder listed once."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._listings: dict[str, list[str]] = {}
        self._by_suffix: dict[tuple[str, str], list[tuple[str, dict[str, str]]]] = {}

    def _list(self, folder: str) -> list[str]:
        if folder not in self._listings:
            try:
                names = os.listdir(self.root / folder)
            except (FileNotFoundError, NotADirectoryError):
                names = []
            self._listings[folder] = sorted(name for name in names if not name.startswith("."))
        return self._listings[folder]

    def participants(self) -> list[str]:
        """The subject folders."""
        if not self.root.is_dir():
            raise Fault(f"The dataset {self.root} is not a folder. Check the path.")
        return [name for name in self._list("") if name.startswith("sub-")]

    def entries(self, participant_id: str) -> Iterator[Entry]:
        """A participant's recordings: signal files, and networks computed elsewhere."""
        sessions = [name for name in self._list(participant_id) if name.startswith("ses-")]
        for parent in [participant_id, *(f"{participant_id}/{name}" for name in sessions)]:
            for datatype in ("ieeg", "eeg"):
                yield from self._entries_in(f"{parent}/{datatype}", datatype)

    def _entries_in(self, folder: str, datatype: str) -> Iterator[Entry]:
        found: dict[str, tuple[list[str], list[str]]] = {}
        for file in self._list(folder):
            stem, extension = os.path.splitext(file)
            if not file.startswith("sub-"):
                continue
            if stem.endswith(f"_{datatype}") and extension.lower() in SIGNAL_EXTENSIONS:
                if int(entities_of(stem).get("split", "1")) == 1:
                    found.setdefault(stem.rpartition("_")[0], ([], []))[0].append(file)
            elif file.endswith("_relmat.tsv"):
                parts = stem.split("_")[:-1]
                name = "_".join(p for p in parts if not p.startswith(("meas-", "desc-")))
                found.setdefault(name, ([], []))[1].append(file)
            elif file.endswith(f"_{datatype}.json") and "task-" in file:
                found.setdefault(stem.rpartition("_")[0], ([], []))
        with_data = [entities_of(name).items() for name, kinds in found.items() if any(kinds)]
        for name, (signals, networks) in found.items():
            # A JSON sidecar that no recording inherits stands for one whose signal is missing.
            own = entities_of(name).items()
            if signals or networks or not any(own <= other for other in with_data):
                yield Entry(name, folder, tuple(signals), tuple(networks))

    def sidecars(self, entry: Entry, suffix: str, free: Sequence[str] = ()) -> list[Path]:
        """Files ending in `suffix` that apply by BIDS inheritance, the most specific last.

        Entities in `free` may have any value, such as the space of an electrodes table.
        """
        parts = entry.folder.split("/")
        found = []
        for depth in range(len(parts) + 1):
            folder = "/".join(parts[:depth])
            if (folder, suffix) not in self._by_suffix:
                self._by_suffix[folder, suffix] = [
                    (file, entities_of(file))
                    for file in self._list(folder)
                    if file == suffix or file.endswith(f"_{suffix}")
                ]
            applying = [
                (len(entities), file)
                for file, entities in self._by_suffix[folder, suffix]
                if all(k in free or entry.entities.get(k) == v for k, v in entities.items())
            ]
            found += [self.root / folder / file for _, file in sorted(applying)]
        return found
