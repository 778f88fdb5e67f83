"""The mean percentile rank over a patient's markers, and how far the markers agree."""

from collections.abc import Callable, Sequence
from itertools import combinations

import pandas as pd

from ictalflow.dataset.recording import Recording
from ictalflow.markers.rows import contact_labels, contact_percentiles, with_members
from ictalflow.results.contacts import CONTACT_COLUMNS
from ictalflow.stats.percentiles import rank_correlation

CONSENSUS_COLUMNS = (*CONTACT_COLUMNS, "n_markers", "percentile_spread", "agreement", "implant")
AGREEMENT_COLUMNS = ("participant_id", "first", "second", "n_contacts", "spearman", "implant")


def _of_implant(markers: pd.DataFrame, names: Sequence[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    participant_id, implant = markers.participant_id.iloc[0], markers.implant.iloc[0]
    table = contact_percentiles(markers)
    table = table[[name for name in names if name in table]]
    pairs = []
    for first, second in combinations(table.columns, 2):
        shared = table[[first, second]].dropna()
        rho = rank_correlation(*shared.to_numpy(float).T)
        pairs.append((participant_id, first, second, len(shared), rho, implant))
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
            "implant": implant,
        }
    )
    return rows, agreement


def consensus(
    markers: pd.DataFrame, names: Sequence[str], opened: Callable[[str], Recording]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`CONSENSUS_COLUMNS` and `AGREEMENT_COLUMNS` of the markers in `names`, implant by implant."""
    contacts, agreements, names = [], [], list(dict.fromkeys(names))
    for _, rows in markers.groupby(["participant_id", "implant"]):
        rows = with_members(rows, opened)
        if len(chosen := rows[rows.marker.isin(names)]):
            combined, agreement = _of_implant(chosen, names)
            contacts.append(combined.assign(**contact_labels(list(combined.contact), rows, opened)))
            agreements.append(agreement)
    return (
        pd.concat(contacts or [pd.DataFrame()], ignore_index=True).reindex(
            columns=CONSENSUS_COLUMNS
        ),
        pd.concat(agreements or [pd.DataFrame()], ignore_index=True).reindex(
            columns=AGREEMENT_COLUMNS
        ),
    )
