"""Gather one analysis's steps into its part of status.tsv and contacts.tsv."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from ictalflow.pipeline.steps import DONE, FAILED, SEVERITY, SKIPPED, read_step
from ictalflow.results.contacts import CONTACT_COLUMNS
from ictalflow.results.tables import merge_tables, write_json, write_rows

STATUS_COLUMNS = ("participant_id", "recording", "analysis", "status", "reason", "notes")


def conclude(
    analysis: str,
    steps: Sequence[Path],
    essential: Sequence[Path],
    passed_over: Mapping[str, str],
    folder: Path,
) -> None:
    """A recording gets the worst status that any step gave it.

    The analysis has done nothing if no recording is done, or if an `essential` step is not.
    """
    states = {name: (SKIPPED, reason) for name, reason in passed_over.items()}
    notes: dict[str, list[str]] = {}
    cohort: list[tuple[str, str]] = []
    cohort_notes: list[str] = []
    records = {path: read_step(path) for path in [*steps, *essential]}
    for step in records.values():
        own = {step.recording: (step.status, step.reason)} if step.recording else {}
        for name, (status, reason) in {**step.marks, **own}.items():
            if name not in states or SEVERITY[status] > SEVERITY[states[name][0]]:
                states[name] = (status, reason)
        for name, more in step.recording_notes.items():
            notes.setdefault(name, []).extend(more)
        if step.recording:
            notes.setdefault(step.recording, []).extend(step.notes)
        else:
            cohort_notes += step.notes
            cohort += [(step.status, step.reason)] if step.status != DONE else []

    def row(name: str | None, state: tuple[str, str], said: list[str]) -> dict[str, str | None]:
        cells = (name and name.partition("_")[0], name, analysis, *state)
        return dict(zip(STATUS_COLUMNS, (*cells, " ".join(dict.fromkeys(said))), strict=True))

    rows = [row(name, states[name], notes.get(name, [])) for name in sorted(states)]
    overall = list(dict.fromkeys(cohort)) or ([(DONE, "")] if cohort_notes else [])
    rows += [row(None, state, cohort_notes) for state in overall]
    write_rows(folder / "status.tsv", rows, STATUS_COLUMNS)
    parts = [path / "contacts.tsv" for path in records]
    merge_tables(folder / "contacts.tsv", filter(Path.exists, parts), CONTACT_COLUMNS)
    write_json(folder / "unconcerned.json", sorted(passed_over))
    write_json(folder / "steps.json", [os.path.relpath(path, folder) for path in records])

    why = [records[path].reason for path in essential if records[path].status != DONE]
    if (states or not essential) and not any(status == DONE for status, _ in states.values()):
        why = [reason for status, reason in states.values() if status != FAILED] + why
        why = why or ["Every recording failed." if states else "The dataset has no recordings."]
    write_json(folder / "idle.json", list(dict.fromkeys(why)))
