"""The headline values of Hatlestad-Hall et al. 2021, beside those of this run."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

_SMALL_WORLD_G = (
    ("theta", 65, 0.730),
    ("alpha", 65, 0.629),
    ("high_beta", 70, 0.706),
    ("gamma", 65, 0.766),
)
# Table 3, in the alpha band: region, metric, first and last density, mean g.
_HUB_G = (
    ("left_central", "path_length", 50, 65, -0.829),
    ("left_central", "strength", 50, 65, 0.855),
    ("left_central", "eigenvector", 50, 70, 0.857),
    ("left_parietal_lateral", "path_length", 60, 70, -0.790),
    ("left_parietal_lateral", "strength", 60, 75, 0.807),
    ("left_parietal_lateral", "eigenvector", 60, 75, 0.816),
)
_POWER_G = (
    ("left_central", "alpha", 0.761),
    ("left_parietal_lateral", "alpha", 0.678),
    ("left_parietal_lateral", "high_beta", -0.984),
)


def _mean_g(tests: pd.DataFrame, low: int = 0, high: int = 100, **cells: str) -> float:
    chosen = (tests[list(cells)] == pd.Series(cells)).all(axis=1)
    if "density_percent" in tests:
        chosen &= tests["density_percent"].between(low, high)
    return float(tests.loc[chosen, "g"].mean())


def published_table(
    tables: Mapping[str, pd.DataFrame], design: Mapping[str, Any], simulated: bool
) -> pd.DataFrame:
    """Columns `quantity, published, ours, note`, from the tables of group/scalp."""
    rows: list[tuple[str, float, Any]] = [
        ("dipoles", 1210, tables["recordings"]["n_dipoles"].median()),
        ("people in the first sample", 22, design["n_first"]),
        ("people in the second sample", 16, design["n_second"]),
    ]
    for band, density, g in _SMALL_WORLD_G:
        ours = _mean_g(tables["global_tests"], density, density, band=band, metric="small_world")
        rows.append((f"g of the small-world index, {band}, {density}%", g, ours))
    for region, metric, low, high, g in _HUB_G:
        ours = _mean_g(tables["nodal_tests"], low, high, band="alpha", metric=metric, region=region)
        rows.append((f"g of {metric}, {region}, alpha, {low} to {high}%", g, ours))
    for region, band, g in _POWER_G:
        ours = _mean_g(tables["power_tests"], band=band, region=region)
        rows.append((f"g of relative power, {region}, {band}", g, ours))
    note = (
        f"Published: focal epilepsy against controls. Ours: {design['first']} against "
        f"{design['second']}, in {'simulated data' if simulated else 'this dataset'}."
    )
    return pd.DataFrame(rows, columns=["quantity", "published", "ours"]).assign(note=note)
