"""The record that each step leaves in its folder."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ictalflow.results.tables import write_json

DONE, SKIPPED, FAILED = "done", "skipped", "failed"
SEVERITY = {DONE: 0, SKIPPED: 1, FAILED: 2}
RECORD = "step.json"


@dataclass
class Step:
    """How a step ended. `recording` is None for a step over several, which may `mark` each."""

    status: str = DONE
    reason: str = ""
    recording: str | None = None
    notes: list[str] = field(default_factory=list)
    marks: dict[str, tuple[str, str]] = field(default_factory=dict)
    recording_notes: dict[str, list[str]] = field(default_factory=dict)

    def write(self, folder: Path) -> None:
        """Store the record."""
        write_json(folder / RECORD, asdict(self))


def read_step(folder: Path) -> Step:
    """The record in a step's folder."""
    return Step(**json.loads((folder / RECORD).read_text(encoding="utf-8")))
