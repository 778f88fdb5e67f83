"""Add the report's sampling confidence to the markers' own rows of group/contacts.tsv."""

from pathlib import Path

from ictalflow.results.contacts import CONTACT_COLUMNS
from ictalflow.results.tables import read_cells, stack_cells


def join_confidence(contacts: Path, confidence: Path) -> None:
    """Rewrite `contacts` with the further columns of `confidence`.

    An analysis can be rerun without the report. A patient whose markers have changed since then
    loses the intervals and the consensus, which described other values.
    """

    def key(row: dict[str, str]) -> tuple[str, ...]:
        return tuple(row[column] for column in CONTACT_COLUMNS)

    rows = read_cells(contacts)
    added = {key(row): row for row in read_cells(confidence)}
    stale = {added[lost]["participant_id"] for lost in added.keys() - set(map(key, rows))}
    joined = [
        row if row["participant_id"] in stale else row | added.get(key(row), {})
        for row in rows
        if not (row["participant_id"] in stale and row["analysis"] == "report")
    ]
    stack_cells(contacts, joined, CONTACT_COLUMNS)
