"""Read the finished tables back, for the condition that the figures show."""

from pathlib import Path

import pandas as pd

from ictalflow.analyses.sampling.tables import CONDITION
from ictalflow.results.tables import read_result


class MainCondition:
    """The finished tables, cut to the condition of the figures and to a recording per patient."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._tables: dict[str, pd.DataFrame] = {}
        conditions = read_result(folder / "conditions.tsv")
        self.condition = conditions[conditions["main"]].iloc[0]
        networks = self._cut(self.uncut("networks"))
        self._recordings = networks.loc[networks["in_cohort"], "recording"]

    def _cut(self, table: pd.DataFrame) -> pd.DataFrame:
        for key in set(CONDITION) & set(table.columns):
            value = self.condition[key]
            table = table[table[key].isna() if pd.isna(value) else table[key] == value]
        return table

    def uncut(self, name: str) -> pd.DataFrame:
        """A table with all its conditions and recordings."""
        if name not in self._tables:
            self._tables[name] = read_result(self._folder / f"{name}.tsv")
        return self._tables[name]

    def __getitem__(self, name: str) -> pd.DataFrame:
        table = self._cut(self.uncut(name))
        return table[table["recording"].isin(self._recordings)] if "recording" in table else table

    @property
    def percent(self) -> float:
        """The share removed for the confidence sets, or else the least that was removed."""
        main, every = (
            self[name]["removed_percent"] for name in ("intervals", "reliability_summary")
        )
        return float((main if len(main) else every).min())
