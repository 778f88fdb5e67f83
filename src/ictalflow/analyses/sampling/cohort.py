"""Gather the patients' tables, add the cohort's statistics, and read back the main condition."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from ictalflow.analyses.sampling import statistics
from ictalflow.analyses.sampling.tables import COLUMNS, CONDITION, IDENTITY
from ictalflow.dataset.faults import Skip
from ictalflow.results.tables import merge_tables, read_result, write_table

_TESTED = ("reliability", "distance", "targeting", "confidence_sets", "intervals")


def gather(patients: Sequence[Path], folder: Path) -> pd.DataFrame:
    """Stack the patients' tables in `folder`, and give the table of networks."""
    for name, columns in COLUMNS.items():
        merge_tables(folder / f"{name}.tsv", [one / f"{name}.tsv" for one in patients], columns)
    networks = read_result(folder / "networks.tsv")
    if networks.empty:
        raise Skip("No recording has a network to subsample.")
    return networks


def _conditions(networks: pd.DataFrame, main_seizure: str) -> pd.DataFrame:
    """The figures show the main seizure, if any, in the condition that most patients have."""
    groups = networks.groupby(list(CONDITION), dropna=False, sort=False)
    table = groups.agg(n_patients=("participant_id", "nunique"), main=("main", "sum")).reset_index()
    rank = table["main"] + len(networks) * (
        (table["seizure"] == main_seizure) & (table["main"] > 0)
    )
    return table.assign(main=table.index == rank.idxmax())


def write_statistics(
    folder: Path, networks: pd.DataFrame, success: Mapping[str, bool | None], main_seizure: str
) -> list[str]:
    """Test the gathered tables, and return notes. `success` is each patient's outcome.

    A patient counts once in a condition, by the first recording that has it.
    """
    networks = networks.assign(
        in_cohort=~networks.duplicated(["participant_id", *CONDITION]),
        success=[success.get(name) for name in networks["participant_id"]],
    )
    write_table(folder / "networks.tsv", networks)
    write_table(folder / "conditions.tsv", _conditions(networks, main_seizure))
    cohort = {}
    for name in _TESTED:
        table = read_result(folder / f"{name}.tsv").astype(
            networks.dtypes[list(IDENTITY)].to_dict()
        )
        table = table.merge(networks[[*IDENTITY, "in_cohort", "success"]], "left", list(IDENTITY))
        if name == "reliability":
            table = statistics.with_global_reliability(table)
        write_table(folder / f"{name}.tsv", table)
        cohort[name] = table[table["in_cohort"].astype(bool)]

    reliability = cohort["reliability"]
    results = dict(
        zip(("friedman", "dunn_sidak"), statistics.metric_comparisons(reliability), strict=True)
    )
    results |= {
        "reliability_summary": statistics.reliability_summary(reliability),
        "contact_count_tests": statistics.contact_count_tests(reliability),
        "distance_tests": statistics.distance_tests(cohort["distance"]),
        "targeting_tests": statistics.targeting_tests(cohort["targeting"]),
        "confidence_summary": statistics.confidence_summary(
            cohort["confidence_sets"], cohort["intervals"]
        ),
    }
    for name, table in results.items():
        write_table(folder / f"{name}.tsv", table)

    notes = []
    if repeated := sorted(set(networks.loc[~networks["in_cohort"], "recording"])):
        notes.append(
            f"A patient counts once, so cohort statistics leave out {', '.join(repeated)}."
        )
    lacking = reliability[reliability["reliability"].isna()].groupby("metric", sort=False)
    if counts := [f"{metric} {n}" for metric, n in lacking["participant_id"].nunique().items()]:
        notes.append(
            f"Patients who lack a reliability in some condition: {', '.join(counts)}. "
            "reliability_summary.tsv names them, and reliability.tsv says why."
        )
    return notes


class MainCondition:
    """The finished tables, cut to the condition of the figures and to a recording per patient."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        conditions = read_result(folder / "conditions.tsv")
        self._condition = conditions[conditions["main"]].iloc[0]
        networks = self._cut(read_result(folder / "networks.tsv"))
        self._recordings = networks.loc[networks["in_cohort"], "recording"]

    def _cut(self, table: pd.DataFrame) -> pd.DataFrame:
        for key in set(CONDITION) & set(table.columns):
            value = self._condition[key]
            table = table[table[key].isna() if pd.isna(value) else table[key] == value]
        return table

    def __getitem__(self, name: str) -> pd.DataFrame:
        table = self._cut(read_result(self._folder / f"{name}.tsv"))
        return table[table["recording"].isin(self._recordings)] if "recording" in table else table

    @property
    def percent(self) -> float:
        """The share removed for the confidence sets, or else the least that was removed."""
        main, every = (
            self[name]["removed_percent"] for name in ("intervals", "reliability_summary")
        )
        return float((main if len(main) else every).min())

    def __str__(self) -> str:
        own = self._condition
        when = "" if pd.isna(own["window_s"]) else ", mean network"
        if pd.notna(own["time_s"]):
            when = f", {own['seizure']} seizure at {own['time_s']:g} s"
        density = f", density {own['density']:g}" if own["density"] < 1 else ""
        count = f"{own['n_patients']} patient{'s' if own['n_patients'] > 1 else ''}"
        return f"{own['network']}{when}{density}; {count}"
