"""Whether a patient's confidence sets carry over to other times, bands, seizures and densities."""

import pandas as pd

from ictalflow.analyses.sampling.tables import CONDITION, IDENTITY

COLUMNS = (*IDENTITY, "metric", "main", "top", "n_set", "same_top", "top_in_main_set", "overlap")


def across_conditions(
    sets: pd.DataFrame, networks: pd.DataFrame, conditions: pd.DataFrame
) -> pd.DataFrame:
    """Each set against that of the main condition, or else the first, in the same implant.

    `overlap` is the contacts in both sets over those in either.
    """
    known = sets[sets["n_set"].notna() & sets["in_cohort"].astype(bool)]
    known = known.merge(networks[[*IDENTITY, "implant"]], "left", list(IDENTITY))
    known = known.merge(conditions[[*CONDITION, "main"]], "left", list(CONDITION))
    known = known.sort_values("main", ascending=False, kind="stable")
    rows = []
    for _, own in known.groupby(["participant_id", "metric"], sort=False):
        records = own[own["implant"] == own["implant"].iloc[0]].to_dict("records")
        named = [[set(str(r[key]).split(", ")) for key in ("top", "contacts")] for r in records]
        main_top, main_set = named[0]
        for index, (row, (top, members)) in enumerate(zip(records, named, strict=True)):
            cells = {"main": index == 0, "same_top": top == main_top}
            overlap = len(members & main_set) / len(members | main_set)
            rows.append(row | cells | {"top_in_main_set": top <= main_set, "overlap": overlap})
    return pd.DataFrame(rows, columns=list(COLUMNS))


def describe(table: pd.DataFrame) -> list[str]:
    """What the sets do not say, with this run's own figure where it has further conditions."""
    said = "A confidence set covers the loss of contacts, and not a repeat of the recording."
    others = table[(table["metric"] == "strength") & ~table["main"].astype(bool)]
    if len(others):
        said += (
            f" The main set for strength holds the strongest contact of "
            f"{int(others['top_in_main_set'].sum())} of {len(others)} other networks."
        )
    return [said] if len(table) else []
