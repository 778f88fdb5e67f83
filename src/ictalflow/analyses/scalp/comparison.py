"""Test every index between two groups or conditions, and list the consistent differences."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from ictalflow.analyses.scalp.chance import (
    QUALITIES,
    by_chance,
    chance_in_words,
    matching,
    strata_of,
)
from ictalflow.analyses.scalp.design import Design
from ictalflow.analyses.scalp.topology import long_table
from ictalflow.settings.scalp import Comparison
from ictalflow.stats.effects import hedges_g
from ictalflow.stats.multiple import fdr
from ictalflow.stats.two_samples import Relabellings, bca_intervals, permutation_p, relabellings
from ictalflow.streams import stream

WHOLE_NETWORK = "all"
FINDING_COLUMNS = (
    *("region", "band", "metric", "first_density_percent", "last_density_percent"),
    *("mean_g", "sd_g", "mean_q", "power_g", "power_p", "connectivity_g", "connectivity_p"),
    "p_corrected",
)
_TESTED = {
    "global": "global_index",
    "nodal": "nodal_index",
    "power": "relative_power",
    "connectivity": "overall_connectivity",
}


def per_person(values: xr.DataArray, design: Design) -> list[NDArray[np.float64]]:
    """For each sample, every person's mean over their recordings, along the first axis."""
    return [
        np.array([values.sel(recording=names).values.mean(axis=0) for names in sample.values()])
        for sample in design.samples
    ]


def _test(
    values: xr.DataArray, design: Design, labels: Relabellings, settings: Comparison, seed: int
) -> pd.DataFrame:
    """`values` are (recording, band, ...), and each cell's bands are one family of tests."""
    first, second = (sample.reshape(len(sample), -1) for sample in per_person(values, design))
    columns: dict[str, Any] = {}
    for name, sample in (("first", first), ("second", second)):
        draws = int(stream(seed, "scalp", "bootstrap", name).integers(2**32))
        low, high = bca_intervals(sample, settings.bootstraps, draws)
        columns |= {f"{name}_mean": sample.mean(axis=0), f"{name}_low": low, f"{name}_high": high}
    p = permutation_p(first, second, labels)
    q = np.apply_along_axis(fdr, 0, p.reshape(values.sizes["band"], -1)).ravel()
    g = [hedges_g(*pair) for pair in zip(first.T, second.T, strict=True)]
    cells = long_table(values.isel(recording=0, drop=True)).drop(columns=values.name)
    # FDR's arithmetic can round an exact tie with the threshold to just below it.
    return cells.assign(**columns, g=g, p=p, q=q, significant=q.round(12) < settings.q)


def runs_of(flags: NDArray[np.bool_], shortest: int) -> Iterator[slice]:
    """Each stretch of at least `shortest` true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    for start, stop in zip(edges[::2], edges[1::2], strict=True):
        if stop - start >= shortest:
            yield slice(start, stop)


def _findings(tests: dict[str, pd.DataFrame], consecutive: int) -> pd.DataFrame:
    """Global differences at any density, and nodal ones at `consecutive` densities in a row."""
    power = tests["power"].set_index(["region", "band"])
    overall = tests["connectivity"].set_index("band")
    rows = []
    for table, shortest in (
        (tests["global"].assign(region=WHOLE_NETWORK), 1),
        (tests["nodal"], consecutive),
    ):
        for (region, band, metric), cell in table.groupby(["region", "band", "metric"], sort=False):
            for run in runs_of(cell["significant"].to_numpy(), shortest):
                part = cell.iloc[run]
                nodal = region != WHOLE_NETWORK
                rows.append(
                    (
                        *(region, band, metric, *part["density_percent"].iloc[[0, -1]]),
                        *(part["g"].mean(), part["g"].std(), part["q"].mean()),
                        *(power.loc[(region, band), ["g", "p"]] if nodal else (np.nan, np.nan)),
                        *overall.loc[band, ["g", "p"]],
                        part["p_corrected"].min(),
                    )
                )
    return pd.DataFrame(rows, columns=list(FINDING_COLUMNS))


def _summary(design: Design, labels: Relabellings, settings: Comparison) -> dict[str, Any]:
    return {
        "by": design.by,
        "first": design.levels[0],
        "second": design.levels[1],
        "paired": design.paired,
        "n_first": len(design.samples[0]),
        "n_second": len(design.samples[1]),
        "relabellings": len(labels.contrasts) - (not labels.exact),
        "exact": labels.exact,
        "smallest_p": labels.smallest_p,
        "q_threshold": settings.q,
        "consecutive_densities": settings.consecutive_densities,
    }


def compare(
    cohort: xr.Dataset, design: Design, settings: Comparison, seed: int
) -> tuple[dict[str, pd.DataFrame], str]:
    """The tables of tests and findings by name, and a few sentences on what the test can show."""
    first, second = map(len, design.samples)
    rng = stream(seed, "scalp", "permutations")
    labels = relabellings(first, second, design.paired, settings.permutations, rng)
    tests = {
        name: _test(cohort[variable], design, labels, settings, seed)
        for name, variable in _TESTED.items()
    }
    tables = {f"{name}_tests": table for name, table in tests.items()}
    counts = {name: per_person(cohort[name], design) for name in QUALITIES}
    tables["matching"], warnings = matching(counts, labels)
    overall, nodal = (
        np.concatenate(per_person(cohort[_TESTED[n]], design)) for n in ("global", "nodal")
    )
    chance, corrected = by_chance(
        overall, nodal, strata_of(counts), labels, design.paired, settings, rng
    )
    tests["global"]["p_corrected"], tests["nodal"]["p_corrected"] = np.split(
        corrected, [overall[0].size]
    )
    # The publication leaves this control uncorrected, which makes it the more cautious.
    tables["connectivity_tests"] = tests["connectivity"].drop(columns=["q", "significant"])
    tables["findings"] = _findings(tests, settings.consecutive_densities)
    chance["n_corrected"] = int((tables["findings"]["p_corrected"] < 0.05).sum())
    people = f"{first} pairs" if design.paired else f"{first} and {second} people"
    words = (
        f"Compared {design.levels[0]} with {design.levels[1]}. With {people}, the smallest "
        f"p-value that the test can reach is {labels.smallest_p:.3g}"
    )
    hopeless = labels.smallest_p >= settings.q
    words += f", so nothing can be significant at q < {settings.q:g}." if hopeless else "."
    words = " ".join([words, *([] if hopeless else [chance_in_words(chance)]), *warnings])
    said = chance | {"matched": not warnings, "note": words}
    tables["comparison"] = pd.DataFrame([_summary(design, labels, settings) | said])
    return tables, words
