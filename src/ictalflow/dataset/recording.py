"""One recording, as its sidecars describe it. Each part is read when it is first asked for."""

from collections.abc import Collection
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from ictalflow.dataset.bids import channels as channel_table
from ictalflow.dataset.bids.channels import Channel
from ictalflow.dataset.bids.contacts import Contacts
from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.bids.events import Event, Seizure, events_of, find_seizures
from ictalflow.dataset.bids.implants import Placement
from ictalflow.dataset.bids.layout import SIGNAL_EXTENSIONS, Entry, Layout, entities_of
from ictalflow.dataset.bids.order import phase_of
from ictalflow.dataset.bids.patients import Patient
from ictalflow.dataset.bids.positions import Positions, choose_space, read_positions
from ictalflow.dataset.bids.spans import Span, epoch_joins, spans_of
from ictalflow.dataset.faults import Fault, Skip
from ictalflow.dataset.names import expand_shorthand, match, resolve
from ictalflow.dataset.plans import ResectionPlan
from ictalflow.dataset.tables import (
    Table,
    parse_number,
    read_json,
    read_table,
    read_text,
    split_cells,
)

if TYPE_CHECKING:
    from ictalflow.dataset.formats.opening import SignalFile

FACETS = ("signal", "networks", "events", "labels", "positions", "patient")


class Dataset(Protocol):
    """What a recording asks of its cohort."""

    layout: Layout
    conventions: Conventions

    @property
    def plans(self) -> dict[str, ResectionPlan]:
        """Saved resection plans, by participant."""

    def patient(self, participant_id: str) -> Patient:
        """The person's row."""

    def clinical_cell(self, participant_id: str, role: str) -> str | None:
        """The clinical table's cell for a label."""

    def implants(self, participant_id: str) -> dict[str, tuple[int, str]]:
        """Each intracranial recording's implant, and why it is not the first."""


class Recording:
    """A signal file, or a set of ready-made networks, with its sidecars.

    A job names the `facets` that it depends on, and is rerun when one changes. Asking for any
    other is a bug, since a stale result would follow, so it raises.
    """

    def __init__(self, dataset: Dataset, entry: Entry, facets: Collection[str] = FACETS) -> None:
        self._dataset = dataset
        self._facets = facets
        self.entry = entry
        self.name = entry.name
        self.participant_id = entry.participant_id
        self.conventions = dataset.conventions
        self.folder = dataset.layout.root / entry.folder

    def _needs(self, *any_of: str) -> None:
        if not any(facet in self._facets for facet in any_of):
            raise RuntimeError(f"This rule reads {any_of[0]!r} but does not declare it in params.")

    def _sidecar(self, suffix: str) -> Path | None:
        return next(reversed(self._dataset.layout.sidecars(self.entry, suffix)), None)

    @cached_property
    def phase(self) -> str | None:
        """`before`, `during` or `after` surgery; None where the name does not say."""
        return phase_of(self.name, self.conventions.phases)

    @property
    def why_touched(self) -> str | None:
        """Why it stays out of the analyses of the untouched brain; None if it belongs in them."""
        return self.conventions.why_touched(self.name)

    @property
    def implant(self) -> int:
        """Which of the patient's implants it records, from 1. Names mean nothing across them."""
        self._needs("labels", "positions")
        return self._dataset.implants(self.participant_id).get(self.name, (1, ""))[0]

    @property
    def siblings(self) -> list["Recording"]:
        """All of the patient's recordings."""
        entries = self._dataset.layout.entries(self.participant_id)
        return [Recording(self._dataset, entry, self._facets) for entry in entries]

    def placement(self) -> Placement:
        """What its sidecars say of its electrodes, as far as they can be read."""
        types, positions, resected = {}, None, None
        with suppress(Fault, Skip):
            types = {c.name: c.type for c in self.listed_channels or () if not c.dropped}
            positions = self.geometry if types else None
        with suppress(Fault, Skip):
            resected = self.label_sources("resected")[0]
        return Placement(self.entry.entities.get("ses", ""), types, positions, resected)

    @property
    def signal_path(self) -> Path:
        """The signal file."""
        signals = self.entry.signals
        if len(signals) > 1:
            raise Fault(f"{' and '.join(signals)} are the same recording. Keep one.")
        if not signals and self.entry.networks:
            raise Skip("It has ready-made networks but no signal.")
        if not signals:
            raise Fault(
                f"{self.name} has sidecars but no signal file ({', '.join(SIGNAL_EXTENSIONS)}). "
                "Fetch it, or list the recording under exclude."
            )
        return self.folder / signals[0]

    @cached_property
    def network_paths(self) -> dict[str, Path]:
        """Ready-made networks, under names such as `coherence_beta`."""
        paths = {}
        for file in self.entry.networks:
            entities = entities_of(file)
            name = "_".join(entities[key] for key in ("meas", "desc") if key in entities)
            paths[name or "network"] = self.folder / file
        return paths

    @cached_property
    def file(self) -> "SignalFile":
        """The signal file's header, checked and joined to channels.tsv."""
        from ictalflow.dataset.formats.opening import open_file

        listed = self.listed_channels
        return open_file(
            self.signal_path, listed, self.metadata, self.conventions.quality.get("unit")
        )

    @cached_property
    def metadata(self) -> dict[str, Any]:
        """The JSON sidecars, merged by inheritance."""
        files = self._dataset.layout.sidecars(self.entry, f"{self.entry.datatype}.json")
        return {key: value for file in files for key, value in read_json(file).items()}

    @property
    def mains_hz(self) -> float | None:
        """The power line's frequency: the sidecar's, or else the setting's."""
        cell = str(self.metadata.get("PowerLineFrequency"))
        where = f"{self.name}_{self.entry.datatype}.json, PowerLineFrequency"
        return parse_number(cell, where) or self.conventions.mains_hz

    @cached_property
    def _channels_table(self) -> Table | None:
        path = self._sidecar("channels.tsv")
        return channel_table.read_channels_table(path) if path else None

    @cached_property
    def listed_channels(self) -> list[Channel] | None:
        """The rows of channels.tsv, if there is one."""
        table = self._channels_table
        return channel_table.channels_of(table, self.entry.datatype) if table else None

    @cached_property
    def channels(self) -> list[Channel]:
        """Every channel: from channels.tsv, or else from the data's own header."""
        if self.listed_channels is not None:
            return self.listed_channels
        if self.entry.signals or not self.entry.networks:
            return self.file.channels
        header = split_cells(read_text(next(iter(self.network_paths.values()))), "\t")[:1]
        return [channel_table.channel_from_header(name) for row in header for name in row if name]

    @cached_property
    def events_table(self) -> Table | None:
        """events.tsv with all its columns. Its text must not reach a result."""
        self._needs("events", "signal")
        path = self._sidecar("events.tsv")
        return read_table(path, ["onset"]) if path and read_text(path).strip() else None

    @cached_property
    def listed_events(self) -> list[Event]:
        """The markers of events.tsv."""
        return events_of(self.events_table, self.conventions) if self.events_table else []

    @cached_property
    def seizures(self) -> list[Seizure]:
        """The seizures of events.tsv or, where it marks none, of the signal file's annotations."""
        listed = find_seizures(self.listed_events, self.conventions)
        if listed or not self.entry.signals:
            return listed
        return find_seizures(self.file.annotations, self.conventions)

    @cached_property
    def spans(self) -> list[Span]:
        """Artefacts, stimulation and joins: from events.tsv, the signal file and its sidecar."""
        events = self.listed_events + self.file.annotations
        marked = spans_of(events, self.conventions, [channel.name for channel in self.channels])
        return sorted(marked + epoch_joins(self.metadata, self.file.duration_s))

    def label_sources(self, label: str) -> tuple[frozenset[str] | None, str | None]:
        """What channels.tsv and the clinical table say of `soz` or `resected`."""
        table = self._channels_table
        listed = channel_table.labelled(table, label) if table else None
        return listed, self._dataset.clinical_cell(self.participant_id, label)

    @property
    def plan(self) -> ResectionPlan | None:
        """The saved plan that stands in for this patient's resection, if there is one."""
        self._needs("labels")
        return self._dataset.plans.get(self.participant_id)

    def _planned(self, plan: ResectionPlan) -> frozenset[str]:
        """A plan covers all of a patient's recordings, so it may name contacts of the others."""
        own = [channel.name for channel in self.channels]
        here = match(plan.contacts, own)
        lost = [name for name in plan.contacts if name not in here]
        for entry in self._dataset.layout.entries(self.participant_id) if lost else ():
            with suppress(Fault, Skip):
                others = [channel.name for channel in Recording(self._dataset, entry).channels]
                lost = [name for name in lost if not match([name], others)]
        return frozenset([*here.values(), *resolve(lost, own, plan.source)])

    @cached_property
    def contacts(self) -> Contacts:
        """The onset zone and the resection: from a plan, the clinical table or channels.tsv."""
        return self._labelled(self.plan)

    @cached_property
    def operated(self) -> Contacts:
        """The same, whatever plan there is: the surgery that the patient's outcome followed."""
        return self._labelled(None)

    def _labelled(self, plan: ResectionPlan | None) -> Contacts:
        self._needs("labels")
        dropped = {channel.name: channel.dropped for channel in self.channels}
        labels, notes = {}, []
        for label in ("soz", "resected"):
            names, shorthand = self.label_sources(label)
            if label == "resected" and plan:
                names = self._planned(plan)
                notes.append(f"The resection is the plan in {plan.source}, not the surgery.")
            elif shorthand is not None:
                source = (
                    f"{Path(self.conventions.clinical_table or '').name}, {self.participant_id}"
                )
                clinical = frozenset(expand_shorthand(shorthand, dropped, source))
                if names is not None and names != clinical:
                    notes.append(f"The clinical table overrides channels.tsv on {label}.")
                names = clinical
            if lost := sorted(name for name in names or () if dropped[name]):
                notes.append(f"Labelled {label} but dropped: {', '.join(lost)}.")
            labels[label] = names
        return Contacts(frozenset(dropped), labels["soz"], labels["resected"], tuple(notes))

    @cached_property
    def position_files(self) -> tuple[Path | None, list[Path]]:
        """The chosen electrodes.tsv, and the coordinate systems that may describe it."""
        layout = self._dataset.layout
        tables = layout.sidecars(self.entry, "electrodes.tsv", free=["space"])
        systems = layout.sidecars(self.entry, "coordsystem.json", free=["space"])
        return choose_space(tables, self.conventions.space), systems

    @property
    def positions(self) -> Positions | None:
        """Coordinates in millimetres; None where there are none."""
        self._needs("positions")
        return self.geometry

    @cached_property
    def geometry(self) -> Positions | None:
        """The same under any facet, for a caller that sees to its own reruns."""
        table, systems = self.position_files
        names = [channel.name for channel in self.channels]
        return read_positions(table, systems, names) if table else None

    @property
    def patient(self) -> Patient:
        """The person's outcome and other columns."""
        self._needs("patient")
        return self._dataset.patient(self.participant_id)
