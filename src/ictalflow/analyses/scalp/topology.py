"""Graph indices of a recording's networks, and their tables for the cohort."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from ictalflow.graph.small_world import Backend, indices, null_networks
from ictalflow.settings.scalp import GraphIndices
from ictalflow.streams import stream


def graph_indices(
    name: str, networks: xr.Dataset, settings: GraphIndices, backend: Backend, seed: int
) -> xr.Dataset:
    """`networks` with `global_index`, `nodal_index` and `overall_connectivity` added."""
    densities = [percent / 100 for percent in settings.densities_percent]
    matrices, found = networks["connectivity"].values, []
    for band, weights in zip(networks["band"].values, matrices, strict=True):
        nulls = null_networks(weights, settings.nulls, stream(seed, "scalp", "nulls", name, band))
        found.append(indices(weights, nulls, densities, backend, settings.scale_clustering))
    overall, nodal = ([list(band[level].values()) for band in found] for level in (0, 1))
    rows, columns = np.triu_indices(matrices.shape[1], 1)
    return networks.assign_coords(
        global_metric=list(found[0][0]),
        nodal_metric=list(found[0][1]),
        density_percent=list(settings.densities_percent),
    ).assign(
        global_index=(("band", "global_metric", "density_percent"), np.array(overall)),
        nodal_index=(("band", "nodal_metric", "density_percent", "region"), np.array(nodal)),
        overall_connectivity=("band", matrices[:, rows, columns].mean(axis=1)),
    )


def gather(recordings: Mapping[str, xr.Dataset]) -> xr.Dataset:
    """Stack recordings along `recording`. Their counts of channels and epochs become variables."""
    parts = [
        part.assign({key: value for key, value in part.attrs.items() if key.startswith("n_")})
        for part in recordings.values()
    ]
    cohort = xr.concat(parts, "recording", data_vars="all", join="exact")
    cohort["band_hz"] = parts[0]["band_hz"]
    cohort.attrs = {"measure": parts[0].attrs["measure"]}
    return cohort.assign_coords(recording=list(recordings))


def long_table(values: xr.DataArray | xr.Dataset, order: list[str] | None = None) -> pd.DataFrame:
    """A row per cell, with either kind of metric in the column `metric`."""
    table = values.to_dataframe(dim_order=order).reset_index()
    if "recording" in table:
        table.insert(0, "participant_id", [name.partition("_")[0] for name in table["recording"]])
    return table.rename(columns={"global_metric": "metric", "nodal_metric": "metric"})


def cohort_tables(cohort: xr.Dataset) -> dict[str, pd.DataFrame]:
    """Each recording's values, by the name of their table."""
    counts = [name for name in cohort.data_vars if str(name).startswith("n_")]
    low, high = cohort["band_hz"].values.T
    x, y, z = cohort["centroid"].mean("recording").values.T
    return {
        "regions": pd.DataFrame(
            {"region": cohort["region"].values, "x_mm": x, "y_mm": y, "z_mm": z}
        ),
        "recordings": long_table(cohort[counts]),
        "bands": pd.DataFrame({"band": cohort["band"].values, "low_hz": low, "high_hz": high}),
        "power": long_table(cohort["relative_power"], ["recording", "region", "band"]),
        "connectivity": long_table(cohort["overall_connectivity"]).assign(**cohort.attrs),
        "global": long_table(cohort["global_index"].rename("value")),
        "nodal": long_table(cohort["nodal_index"].rename("value")),
    }
