"""The headline values of Conrad et al. 2020, beside those of this run."""

from typing import Any

import pandas as pd

from ictalflow.analyses.sampling.main_condition import MainCondition
from ictalflow.analyses.sampling.tables import REGIONAL
from ictalflow.graph.measures import GLOBAL, NODAL

# In the order of NODAL, then GLOBAL, all at 20% removed.
RANDOM = (0.96, 0.97, 0.88, 0.95, 0.84, 0.98, 0.92, 0.98)
CONTIGUOUS = (0.95, 0.94, 0.88, 0.91, 0.82, 0.92, 0.85, 0.93)
_AGREEMENT = (0.97, 0.98, 0.91, 0.97, 0.84)
_CONTACT_COUNT = (0.45, 0.44, 0.38, 0.53, -0.12, 0.20, 0.68, 0.22)
_DISTANCE = (1.25, 1.02, -0.95, 1.23, 0.80, 0.74, -0.26, 0.37)
_SPARING = (0.84, 0.81, 1.43, 1.10, -0.99, 1.74, 2.33, 2.65)
SET_SIZE = (3, 3, 4, 3, 9)
_WIDTH = (0.016, 0.094, 0.012)
_FRIEDMAN = (
    ("reliability", "nodal", 107.9),
    ("reliability", "global", 36.5),
    ("agreement", "nodal", 99.5),
)


def _where(table: pd.DataFrame, **cells: object) -> pd.DataFrame:
    for column, value in cells.items():
        table = table[table[column] == value]
    return table


def published_table(main: MainCondition) -> pd.DataFrame:
    """`quantity, published, ours, note`. The publication had 29 implants, at seizure onset."""
    rows: list[tuple[Any, ...]] = []

    def add(quantity: str, published: float, found: pd.DataFrame, column: str) -> None:
        if found.empty or pd.isna(found[column].iloc[0]):
            rows.append((quantity, published, None, "This run does not give it."))
        else:
            count = found["n_agreement" if column == "agreement" else "n_patients"].iloc[0]
            rows.append(
                (
                    quantity,
                    published,
                    found[column].iloc[0],
                    f"n = {count} ({main.condition['network']})",
                )
            )

    random = {"scheme": "random", "removed_percent": 20}
    zone = {"zone": "soz", "patients": "all"}
    summary, sizes = main["reliability_summary"], main["confidence_summary"]
    standard = _where(main["intervals"], removed_percent=20, level=0.95)
    sizes = sizes if len(standard) else sizes[:0]
    contiguous = _where(summary, scheme="contiguous", removed_percent=20)
    counts = _where(main["contact_count_tests"], **random)
    distance = _where(main["distance_tests"], **zone, removed_percent=20)
    sparing = _where(main["targeting_tests"], **zone, quantity="difference")
    every = (*NODAL, *GLOBAL)
    for quantity, metrics, values, table, column in (
        (
            "mean reliability, 20% at random",
            every,
            RANDOM,
            _where(summary, **random),
            "reliability",
        ),
        ("mean reliability, 20% contiguous", every, CONTIGUOUS, contiguous, "reliability"),
        (
            "mean rank agreement, 20% at random",
            NODAL,
            _AGREEMENT,
            _where(summary, **random),
            "agreement",
        ),
        ("rho of reliability and contact count", every, _CONTACT_COUNT, counts, "rho"),
        ("t of agreement against distance from the onset zone", every, _DISTANCE, distance, "t"),
        ("t of sparing against targeting the onset zone", every, _SPARING, sparing, "t"),
        (
            "median size of the 95% set",
            (*NODAL, REGIONAL),
            (*SET_SIZE, 48),
            _where(sizes, quantity="n_set"),
            "median",
        ),
        (
            "median ratio of the 95% set to a region",
            (REGIONAL,),
            (4.0,),
            _where(sizes, quantity="ratio"),
            "median",
        ),
        (
            "median width of the 95% interval",
            GLOBAL,
            _WIDTH,
            _where(sizes, quantity="width"),
            "median",
        ),
    ):
        for metric, value in zip(metrics, values, strict=True):
            add(f"{quantity}: {metric}", value, _where(table, metric=metric), column)
    tests = _where(main["friedman"], **random)
    for quantity, family, value in _FRIEDMAN:
        found = _where(tests, quantity=quantity, family=family)
        add(f"Friedman chi-squared: {family} {quantity}", value, found, "statistic")
    return pd.DataFrame(rows, columns=["quantity", "published", "ours", "note"])
