"""The virtual resections' effects by scenario and seed, and beside the publication's."""

from collections.abc import Sequence

import pandas as pd

from ictalflow.dataset.bids.layout import entities_of

PUBLISHED = {"complete": 0.761, "partial": 0.542, "failed": 0.025}


def by_scenario(table: pd.DataFrame, people: Sequence[str]) -> pd.DataFrame:
    """A table of pairs, led by each one's `scenario`, `seed` and `marker`."""
    table = table.assign(
        scenario=[entities_of(name)["task"] for name in table.recording],
        seed=[people.index(name) for name in table.participant_id],
    )
    first = ["scenario", "seed", "marker"]
    return table[[*first, *table.columns.drop([*first, "phase"])]]


def over_seeds(effects: pd.DataFrame) -> pd.DataFrame:
    """The mean and spread of Cohen's d for each marker and scenario."""
    groups = effects.groupby(["marker", "scenario"]).cohens_d
    return groups.agg(n_seeds="count", mean="mean", sd="std", min="min", max="max").reset_index()


def published(effects: pd.DataFrame) -> pd.DataFrame:
    """Figure 4-3's effect sizes, and their order."""
    own = effects[effects.marker == "fragility"]
    seeds = own.pivot(index="seed", columns="scenario", values="cohens_d")
    seeds = seeds[[name for name in PUBLISHED if name in seeds]]
    rows = [
        (
            f"Cohen's d of the {name} resection",
            PUBLISHED[name],
            values.mean(),
            f"Mean over {values.count()} seeds, from {values.min():.3f} to {values.max():.3f}. "
            "The thesis used another connectome.",
        )
        for name, values in seeds.items()
    ]
    if seeds.shape[1] > 1:
        share = (seeds.diff(axis=1).iloc[:, 1:] < 0).all(axis=1).mean()
        rows.append((f"Share of seeds with {' > '.join(seeds)}", 1, share, "The thesis shows one."))
    return pd.DataFrame(rows, columns=["quantity", "published", "ours", "note"])
