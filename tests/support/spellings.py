"""A small dataset whose sidecars a test spells its own way."""

import json

from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.cohort import Cohort
from ictalflow.dataset.notes import dataset_notes, recording_notes
from ictalflow.results.simulated import write_recording
from support.bids import noise

NAMES = ["LA1", "LA2", "LA3", "LA4", "LO1", "LO2", "LO3", "LO4"]
STEM = "sub-01_task-rest"


def write_columns(path, **columns):
    """A TSV file. A column that is no list is repeated."""
    size = max(len(cells) for cells in columns.values() if isinstance(cells, list))
    filled = [cells if isinstance(cells, list) else [cells] * size for cells in columns.values()]
    rows = [columns, *zip(*filled, strict=True)]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")


def marks(*chosen, yes="yes", no="no"):
    return [yes if name in chosen else no for name in NAMES]


class Spelled:
    """One recording of 4 s, written at once, with a channels.tsv of `columns`."""

    def __init__(self, root, names=NAMES, stem=STEM, kind="ieeg", **columns):
        self.root, self.stem, self.names = root, stem, list(names)
        self.prefix = "_".join(part for part in stem.split("_") if part[:4] in ("sub-", "ses-"))
        self.folder = root.joinpath(*self.prefix.split("_"), kind)
        rows = [{"name": name} for name in names]
        write_recording(self.path(f"{kind}.vhdr"), noise(len(rows), 1000), 250.0, rows, [])
        usual = {"type": "SEEG" if kind == "ieeg" else "EEG", "units": "uV", "status": "good"}
        write_columns(self.path("channels.tsv"), name=self.names, **usual | columns)

    def path(self, suffix):
        return self.folder / f"{self.stem}_{suffix}"

    def electrodes(self, names=NAMES, units="mm", space=None, system="ACPC", **columns):
        """Contacts in a line, 5 mm apart unless `columns` say otherwise."""
        start = self.folder / (f"{self.prefix}_space-{space}" if space else self.prefix)
        line = {"x": [-20.0 - 5 * n for n in range(len(names))], "y": 12.0, "z": -8.0}
        table = start.with_name(f"{start.name}_electrodes.tsv")
        write_columns(table, name=list(names), **line | columns)
        said = {"iEEGCoordinateSystem": space or system, "iEEGCoordinateUnits": units}
        start.with_name(f"{start.name}_coordsystem.json").write_text(json.dumps(said))
        return self

    def events(self, **columns):
        write_columns(self.path("events.tsv"), **{"onset": None, "duration": 0} | columns)
        return self

    def table(self, name, **columns):
        write_columns(self.root / name, **columns)
        return self

    def read(self, **settings):
        return Cohort(self.root, Conventions(**settings)).recording(self.stem)

    def contacts(self, **settings):
        return [channel.name for channel in self.read(**settings).channels if not channel.dropped]

    def notes(self, **settings):
        cohort = Cohort(self.root, Conventions(**settings))
        return " ".join(
            recording_notes(cohort, cohort.recording(self.stem)) + dataset_notes(cohort)
        )
