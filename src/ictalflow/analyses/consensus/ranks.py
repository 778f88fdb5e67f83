"""The mean percentile rank over a patient's markers, and how far the markers agree."""

import math
from itertools import combinations

import pandas as pd

from ictalflow.analyses.consensus.contacts import MARKERS
from ictalflow.results.contacts import CONTACT_COLUMNS

CONSENSUS_COLUMNS = (*CONTACT_COLUMNS, "n_markers", "percentile_spread", "agreement")
AGREEMENT_COLUMNS = ("participant_id", "first", "second", "n_contacts", "spearman")
_FEWEST_SHARED = 3


def _percentile(values: pd.Series) -> pd.Series:
    """The share of contacts below each, counting itself and its ties half."""
    return (values.round(12).rank() - 0.5) / values.count()


def _percentiles(markers: pd.DataFrame) -> pd.DataFrame:
    """Contacts by markers. Recordings are averaged and ranked again, so markers weigh alike."""
    own = markers.groupby(["marker", "recording"]).value.transform(_percentile)
    spread = markers.assign(own=own).explode("members")
    by_recording = spread.groupby(["members", "marker", "recording"]).own.mean()
    table = by_recording.groupby(["members", "marker"]).mean().unstack().apply(_percentile)
    return table.loc[spread.members.unique(), [marker for marker in MARKERS if marker in table]]


def _spearman(first: pd.Series, second: pd.Series) -> float:
    if len(first) < _FEWEST_SHARED or min(first.nunique(), second.nunique()) < 2:
        return math.nan
    return float(first.rank().corr(second.rank()))


def consensus(markers: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One patient's `CONSENSUS_COLUMNS` and `AGREEMENT_COLUMNS`, from rows `with_members`."""
    participant_id, table = markers.participant_id.iloc[0], _percentiles(markers)
    pairs = []
    for first, second in combinations(table.columns, 2):
        shared = table[[first, second]].dropna()
        rho = _spearman(shared[first], shared[second])
        pairs.append((participant_id, first, second, len(shared), rho))
    agreement = pd.DataFrame(pairs, columns=AGREEMENT_COLUMNS).astype({"spearman": float})

    count = table.count(axis=1)
    rows = pd.DataFrame(
        {
            "participant_id": participant_id,
            "analysis": "report",
            "contact": table.index,
            "marker": "consensus",
            "value": table.mean(axis=1),
            "n_markers": count,
            "percentile_spread": (table.max(axis=1) - table.min(axis=1)).where(count > 1),
            "agreement": agreement.spearman.mean(),
        }
    )
    return rows.reindex(columns=CONSENSUS_COLUMNS).reset_index(drop=True), agreement
