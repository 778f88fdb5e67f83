"""Tests across patients, for every condition. Each says how many patients it rests on."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from ictalflow.analyses.sampling.tables import CONDITION
from ictalflow.graph.measures import GLOBAL, NODAL
from ictalflow.graph.stability import global_reliability, variance_across_patients
from ictalflow.stats.ranks import dunn_sidak, friedman

Row = dict[str, Any]
REMOVAL = (*CONDITION, "scheme", "removed_percent")
_ALPHA = 0.05 / (len(NODAL) + len(GLOBAL))
_TEST = ("n_patients", "n_missing", "mean", "t", "p", "significant", "note")
_BEYOND = ("mean", "t", "p", "significant")


def _groups(table: pd.DataFrame, keys: Sequence[str]) -> Iterator[tuple[Row, pd.DataFrame]]:
    for values, rows in table.groupby(list(keys), dropna=False, sort=False):
        yield dict(zip(keys, values, strict=True)), rows


def _verdict(p: float) -> Row:
    return {"p": p, "significant": bool(p < _ALPHA)}


def with_global_reliability(table: pd.DataFrame) -> pd.DataFrame:
    """Fill in the global metrics, which are judged against their variance across the cohort."""
    reliability = table["reliability"].to_numpy(float, copy=True)
    notes = table["note"].to_numpy(object, copy=True)
    for _, rows in _groups(table[table["mean"].notna()], (*REMOVAL, "metric")):
        cohort = rows.loc[rows["in_cohort"], ["mean", "variance", "n_draws"]].to_numpy(float)
        found = global_reliability(variance_across_patients(*cohort.T), rows["variance"].to_numpy())
        reliability[rows.index] = found
        why = "It needs two patients." if len(cohort) < 2 else "The metric does not vary."
        notes[rows.index[np.isnan(found)]] = why
    return table.assign(reliability=reliability, note=notes)


def reliability_summary(table: pd.DataFrame) -> pd.DataFrame:
    """Mean and standard deviation across the patients who have a value, and who has none."""
    keys = [*REMOVAL, "metric"]
    absent = table["participant_id"].where(table["reliability"].isna())
    groups = table.assign(absent=absent).groupby(keys, dropna=False, sort=False)
    return groups.agg(
        n_patients=("reliability", "count"),
        n_missing=("absent", "count"),
        reliability=("reliability", "mean"),
        reliability_sd=("reliability", "std"),
        n_agreement=("agreement", "count"),
        agreement=("agreement", "mean"),
        agreement_sd=("agreement", "std"),
        missing=("absent", lambda names: ", ".join(names.dropna())),
    ).reset_index()


def metric_comparisons(table: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Friedman's test of each family of metrics, and Dunn-Sidak comparisons of its pairs.

    A metric that no patient has is left out, and then each patient who lacks one of the rest.
    """
    tests, pairs = [], []
    families = [("reliability", "nodal", NODAL), ("reliability", "global", GLOBAL)]
    for key, rows in _groups(table, REMOVAL):
        for quantity, family, metrics in [*families, ("agreement", "nodal", NODAL)]:
            wide = rows.pivot(index="participant_id", columns="metric", values=quantity)
            complete = wide[list(metrics)].dropna(axis=1, how="all").dropna()
            used, names = complete.to_numpy(float), list(complete.columns)
            count = len(used) if names else 0
            row = key | {"quantity": quantity, "family": family, "n_patients": count}
            test = row | {"n_missing": len(wide) - count, "metrics": ", ".join(names)}
            if min(used.shape) < 2:
                tests.append(
                    test | {"note": "It needs two patients who have the same two metrics."}
                )
                continue
            result = friedman(used)
            tied = "The metrics tie in every patient." if np.isnan(result.p) else None
            tests.append(test | asdict(result) | {"note": tied})
            for pair in dunn_sidak(used):
                named = {"first": names[pair.first], "second": names[pair.second]}
                significant = result.p < 0.05 and pair.p < 0.05
                pairs.append(row | asdict(pair) | named | {"significant": significant})
    shared = [*REMOVAL, "quantity", "family", "n_patients"]
    return (
        pd.DataFrame(
            tests, columns=[*shared, "n_missing", "metrics", "statistic", "df", "p", "note"]
        ),
        pd.DataFrame(pairs, columns=[*shared, "first", "second", "z", "p", "significant"]),
    )


def contact_count_tests(table: pd.DataFrame) -> pd.DataFrame:
    """Spearman's correlation of reliability with the number of contacts."""
    keys, found = (*REMOVAL, "metric"), []
    for key, rows in _groups(table, keys):
        pairs = rows[["n_contacts", "reliability"]].to_numpy(float)
        pairs = pairs[np.isfinite(pairs[:, 1])]
        row = key | {"n_patients": len(pairs), "n_missing": len(rows) - len(pairs)}
        if len(pairs) < 3 or not np.ptp(pairs, axis=0).all():
            found.append(row | {"note": "It needs three patients who differ."})
        else:
            result = stats.spearmanr(*pairs.T)
            found.append(row | {"rho": result.statistic} | _verdict(result.pvalue))
    columns = ["n_patients", "n_missing", "rho", "p", "significant", "note"]
    return pd.DataFrame(found, columns=[*keys, *columns])


def one_sample(values: ArrayLike, null: float = 0.0) -> Row:
    """The two-sided t test of the patients' mean against `null`."""
    every = np.asarray(values, float)
    known = every[np.isfinite(every)]
    row: Row = {"n_patients": len(known), "n_missing": len(every) - len(known)}
    row["mean"] = known.mean() if len(known) else np.nan
    if len(known) < 2 or np.ptp(known) < 1e-12:
        return row | {"note": "It needs two patients who differ."}
    t = (known.mean() - null) / known.std(ddof=1) * np.sqrt(len(known))
    return row | {"t": t} | _verdict(2 * stats.t.sf(abs(t), len(known) - 1))


def _by_outcome(table: pd.DataFrame) -> pd.DataFrame:
    good = table[table["success"].isin([True])]
    return pd.concat([table.assign(patients="all"), good.assign(patients="good_outcome")])


def distance_tests(table: pd.DataFrame) -> pd.DataFrame:
    """Whether agreement rises with distance from the zone: a t test of Fisher's z.

    `p_beyond_sham` tests rho less its mean over contiguous zones of the same size.
    """
    keys = (*CONDITION, "zone", "patients", "removed_percent", "metric")
    table = table.assign(z=np.arctanh(table["rho"].astype(float).clip(-0.999999, 0.999999)))
    found = []
    for key, rows in _groups(_by_outcome(table), keys):
        beyond = one_sample(rows["rho"] - rows["rho_sham"])
        more = {f"{name}_beyond_sham": beyond.get(name) for name in _BEYOND}
        found.append(key | one_sample(rows["z"]) | {"mean_rho": rows["rho"].mean()} | more)
    columns = [*keys, "mean_rho", *_TEST, *(f"{name}_beyond_sham" for name in _BEYOND)]
    return pd.DataFrame(found, columns=columns).rename(columns={"mean": "mean_z"})


def targeting_tests(table: pd.DataFrame) -> pd.DataFrame:
    """Sparing against targeting: agreement, its percentiles, and a global metric's change."""
    keys, found = (*CONDITION, "zone", "patients", "metric"), []
    table = table.assign(change=table["spared_change"] - table["targeted_change"])
    for key, rows in _groups(_by_outcome(table), keys):
        nulls = {"difference": 0, "percent_higher": 50, "percent_contiguous": 50}
        for quantity, null in (nulls | {"change": 0} if key["metric"] in GLOBAL else nulls).items():
            found.append(key | {"quantity": quantity} | one_sample(rows[quantity], null))
    return pd.DataFrame(found, columns=[*keys, "quantity", *_TEST])


def confidence_summary(sets: pd.DataFrame, intervals: pd.DataFrame) -> pd.DataFrame:
    """Median and range of the sets' sizes and the intervals' widths."""
    keys = [*CONDITION, "metric", "quantity"]
    sources = {"n_set": sets, "ratio": sets[~sets["metric"].isin(NODAL)], "width": intervals}
    sizes = pd.concat(
        table.assign(quantity=column, size=table[column].astype(float))[[*keys, "size"]]
        for column, table in sources.items()
    )
    groups = sizes.groupby(keys, dropna=False, sort=False)["size"]
    return groups.agg(
        n_patients="count",
        n_missing=lambda size: size.isna().sum(),
        median="median",
        least="min",
        most="max",
    ).reset_index()
