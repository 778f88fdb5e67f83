"""The virtual resections' effects by scenario and seed: beside their shams, and the thesis's."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

from ictalflow.analyses.simulation.planning import SHAM
from ictalflow.dataset.bids.layout import entities_of

PUBLISHED = {"complete": 0.761, "partial": 0.542, "failed": 0.025}
PUBLISHED_LOSSES = {"complete": 30, "partial": 24, "failed": 2}
_KEYS = ["scenario", "seed", "marker"]


def by_scenario(table: pd.DataFrame, people: Sequence[str], shams: bool = False) -> pd.DataFrame:
    """The resections' rows of a table of pairs, or the shams', led by scenario, seed and marker."""
    tasks = table.recording.map(lambda name: entities_of(name)["task"])
    table = table.assign(
        scenario=tasks.str.removesuffix(SHAM), seed=table.participant_id.map(list(people).index)
    )
    columns = [*_KEYS, *table.columns.drop([*_KEYS, "phase"])]
    return table.loc[tasks.str.endswith(SHAM) == shams, columns]


def beside_shams(effects: pd.DataFrame, shams: pd.DataFrame) -> pd.DataFrame:
    """Each effect with the contacts that its scenario lost, its sham's effect, and the rest."""
    whole = effects[effects.marker == "fragility"]
    lost = whole[_KEYS[:2]].assign(contacts_lost=whole.n_contacts_before - whole.n_contacts_later)
    table = effects.merge(lost, "left").merge(shams[_KEYS].assign(sham_d=shams.cohens_d), "left")
    return table.assign(beyond_sham=table.cohens_d - table.sham_d)


def over_seeds(effects: pd.DataFrame) -> pd.DataFrame:
    """Means over seeds, with Student's 95% interval for the effect beyond the sham."""
    groups = effects.groupby(["marker", "scenario"])
    table = groups.cohens_d.agg(n_seeds="count", mean="mean", sd="std", min="min", max="max")
    table = table.join(groups[["contacts_lost", "sham_d", "beyond_sham"]].mean())
    freedom = np.maximum(groups.beyond_sham.count() - 1, 1)
    reach = stats.t.ppf(0.975, freedom) * groups.beyond_sham.sem()
    ends = {"beyond_low": table.beyond_sham - reach, "beyond_high": table.beyond_sham + reach}
    return table.assign(**ends).reset_index()


def effect_tables(
    effects: pd.DataFrame, draws: pd.DataFrame, people: Sequence[str]
) -> dict[str, pd.DataFrame]:
    """The tables of group/simulation, from those of every virtual pair."""
    shams = by_scenario(effects, people, shams=True)
    own = beside_shams(by_scenario(effects, people), shams)
    drawn = by_scenario(draws, people)
    return {"effects": own, "shams": shams, "summary": over_seeds(own), "draws": drawn}


def published(effects: pd.DataFrame) -> pd.DataFrame:
    """Figure 4-3's effect sizes, their order, and the contacts lost."""
    own = effects[effects.marker == "fragility"]
    seeds = own.pivot(index="seed", columns="scenario", values="cohens_d")
    seeds = seeds[[name for name in PUBLISHED if name in seeds]]
    means = own.groupby("scenario")[["sham_d", "contacts_lost", "n_contacts_before"]].mean()
    rows = [
        (
            f"Cohen's d of the {name} resection",
            PUBLISHED[name],
            values.mean(),
            f"Mean over {values.count()} seeds, from {values.min():.3f} to {values.max():.3f}. "
            f"Its sham gives {means.sham_d[name]:.3f}. The thesis used another connectome.",
        )
        for name, values in seeds.items()
    ]
    if seeds.shape[1] > 1:
        share = (seeds.diff(axis=1).iloc[:, 1:] < 0).all(axis=1).mean()
        rows.append((f"Share of seeds with {' > '.join(seeds)}", 1, share, "The thesis shows one."))
    for name in seeds:
        note = f"Of {means.n_contacts_before[name]:g} here, and of 59 in the thesis."
        lost = PUBLISHED_LOSSES[name], means.contacts_lost[name]
        rows.append((f"Contacts lost in the {name} resection", *lost, note))
    return pd.DataFrame(rows, columns=["quantity", "published", "ours", "note"])
