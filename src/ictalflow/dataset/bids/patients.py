"""Patients' rows in participants.tsv and the clinical table, and their surgical outcomes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.faults import Fault
from ictalflow.dataset.names import normal_form
from ictalflow.dataset.tables import column_key, is_missing, parse_number, read_table

_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6}
_NO_SURGERY = {"nr", "-1", "-1.0", "-1,0", "no surgery", "no resection"}
_OUTCOME_WORDS = dict.fromkeys(("s", "success", "good", "seizure free", "seizure-free"), True)
_OUTCOME_WORDS |= dict.fromkeys(("f", "failure", "fail", "poor", "bad"), False)
_SCALES = {"engel": 4, "ilae": 6}
_TITLES = {"engel": "Engel", "ilae": "ILAE"}


@dataclass(frozen=True)
class Patient:
    """One person's cells, under lower-case column names. Missing cells are left out."""

    participant_id: str
    columns: Mapping[str, str]
    conventions: Conventions
    source: str = "participants.tsv"
    conflicts: tuple[str, ...] = ()

    def text(self, *names: str) -> str | None:
        """The cell of the first of `names` that has one."""
        return next((self.columns[k] for k in map(column_key, names) if k in self.columns), None)

    def number(self, *names: str) -> float | None:
        """The same, as a number."""
        return parse_number(self.text(*names) or "", f"{self._where}, column {names[0]}")

    @property
    def _where(self) -> str:
        return f"{self.source}, {self.participant_id}"

    def _cell(self, role: str) -> str:
        return (
            (self.text(*self.conventions.column_names(role)) or "").lower().replace("\u2212", "-")
        )

    def _grade(self, scale: str, cell: str) -> int | None:
        if not cell or cell in _NO_SURGERY:
            return None
        pattern = (
            r"(?:engel|ilae)?\s*(?:class)?\s*(?:0?(\d)(?:[.,]0+)?|(iv|vi|v|i{1,3}))(?:[\s-]*[a-d])?"
        )
        parsed = re.fullmatch(pattern, re.sub(r"e\+?0+$", "", cell))
        grade = (int(parsed[1]) if parsed[1] else _ROMAN[parsed[2]]) if parsed else 0
        if not 1 <= grade <= _SCALES[scale]:
            raise Fault(
                f"{self._where}: {cell!r} is not an {_TITLES[scale]} class. "
                f"Write 1 to {_SCALES[scale]}, NR for no surgery, or n/a."
            )
        return grade

    @property
    def engel(self) -> int | None:
        """Engel class, 1 to 4."""
        return self._grade("engel", self._cell("engel"))

    @property
    def ilae(self) -> int | None:
        """ILAE class, 1 to 6."""
        return self._grade("ilae", self._cell("ilae"))

    def _verdict(self, role: str, ilae_success: int | None) -> bool | None:
        cell = self._cell(role)
        if role == "outcome":
            if cell in _NO_SURGERY or cell in _OUTCOME_WORDS:
                return _OUTCOME_WORDS.get(cell)
            # A bare number could be a class of either scale, or 1 for success.
            if not re.match(r"engel|ilae|i|[1-4][a-d]$", cell):
                raise Fault(
                    f"{self._where}: the outcome {cell!r} is not understood. Write S or F, or "
                    "name the column's scale under inputs.columns (engel or ilae)."
                )
            role = "ilae" if cell.startswith("ilae") else "engel"
        grade = self._grade(role, cell)
        worst = 1 if role == "engel" else ilae_success or self.conventions.ilae_success
        return None if grade is None else grade <= worst

    def _roles(self) -> list[str]:
        claimed = {column_key(self.conventions.columns.get(scale, "")) for scale in _SCALES}
        roles = ("engel", "ilae") if "outcome" in claimed else ("outcome", "engel", "ilae")
        return [role for role in roles if self._cell(role)]

    def success(self, ilae_success: int | None = None) -> bool | None:
        """Whether surgery succeeded: Engel I, or ILAE by the run's rule. None if unknown."""
        roles = [r for r in self._roles() if self.conventions.outcome_from in ("auto", r)]
        return self._verdict(roles[0], ilae_success) if roles else None

    def disagreements(self, ilae_success: int | None = None) -> list[str]:
        """Notes on columns or tables that contradict each other."""
        words = {True: "success", False: "failure", None: "no surgery"}
        verdicts = {}
        for role in self._roles():
            try:
                verdicts[role] = words[self._verdict(role, ilae_success)]
            except Fault:
                verdicts[role] = "something unreadable"
        notes = list(self.conflicts)
        if len(set(verdicts.values())) > 1:
            said = ", ".join(f"{role} says {word}" for role, word in verdicts.items())
            notes.append(f"Outcome columns disagree: {said}. inputs.outcome_from decides.")
        return notes


def _bare(participant_id: str) -> str:
    return re.sub(r"(?i)^sub[-_]", "", participant_id)


class PatientTable:
    """A table with a row per patient, found by label or by its normal form (`pt1`, `sub-pt01`)."""

    def __init__(self, path: Path, conventions: Conventions, everyone: list[str]) -> None:
        self.name = path.name
        keys = conventions.column_names("participant")
        table = read_table(path, keys)
        self.columns = table.columns
        key = table.find(keys) or ""
        self._exact: dict[str, list[dict[str, str]]] = {}
        self._similar: dict[str, list[dict[str, str]]] = {}
        labels = {_bare(name) for name in everyone}
        self._namesakes: dict[str, int] = {}
        for row in table.rows:
            label = _bare(row[key])
            cells = {k: v for k, v in row.items() if k != key and not is_missing(v)}
            self._exact.setdefault(label, []).append(cells)
            if label not in labels:
                self._similar.setdefault(normal_form(label), []).append(cells)
        for form in map(normal_form, labels - set(self._exact)):
            self._namesakes[form] = self._namesakes.get(form, 0) + 1

    def row(self, participant_id: str) -> dict[str, str]:
        """The patient's cells; empty where the table has no such row."""
        label = _bare(participant_id)
        rows = self._exact.get(label)
        if rows is None:
            rows = self._similar.get(normal_form(label), [])
            if rows and self._namesakes.get(normal_form(label), 0) > 1:
                raise Fault(
                    f"{self.name}: one row could be {participant_id} or another participant. "
                    "Write the participants' full labels."
                )
        if any(row != rows[0] for row in rows):
            raise Fault(f"{self.name} has differing rows for {participant_id}. Keep one.")
        return rows[0] if rows else {}
