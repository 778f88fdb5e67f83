"""What a run has found, as the pages are given it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from ictalflow.results.tables import read_result
from ictalflow.settings.config import Config


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """A table's rows as plain values, with None for what is missing."""
    rows: list[dict[str, Any]] = table.astype(object).where(table.notna(), None).to_dict("records")
    return rows


@dataclass(frozen=True)
class Analysis:
    """Its rows of status.tsv, and its steps' folders. An `idle` one gave no result."""

    name: str
    status: list[dict[str, Any]]
    steps: list[Path]
    idle: bool

    @property
    def done(self) -> set[str]:
        """The recordings for which it is done."""
        return {row["recording"] for row in self.status if row["status"] == "done"} - {None}

    def table(self, name: str) -> pd.DataFrame:
        """The table of that file name, from the first step that has one; else an empty one."""
        paths = (step / name for step in self.steps)
        return next((read_result(path) for path in paths if path.is_file()), pd.DataFrame())


@dataclass(frozen=True)
class Findings:
    """`markers` is group/report, and `heatmaps` has each recording's `_fragility.nc`."""

    config: Config
    results: Path
    analyses: list[Analysis]
    markers: Path
    heatmaps: Mapping[str, Path]
    with_signal: set[str]

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables of group/report."""
        names = ("confidence", "contacts", "agreement", "drs")
        return {name: read_result(self.markers / f"{name}.tsv") for name in names}

    def of(self, table: str, participant_id: str) -> pd.DataFrame:
        """One patient's rows of one of them."""
        rows = self.tables[table]
        return rows[rows.participant_id == participant_id]
