"""Read stored fragility, and summarise it by contact and by onset zone."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ictalflow.dataset.faults import Skip
from ictalflow.results.arrays import attributes_of, open_arrays

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Heatmap:
    """Fragility as (contacts, windows). Times count from the first onset, if there is one."""

    contacts: list[str]
    time_s: Array
    values: Array
    attributes: dict[str, Any]

    @property
    def onsets_s(self) -> list[float]:
        """The marked onsets."""
        return [float(time) for time in np.atleast_1d(self.attributes.get("onsets_s", []))]


@dataclass(frozen=True)
class Traces:
    """The lowest and highest voltage of each contact in each bin of time."""

    time_s: Array
    low: Array
    high: Array
    bin_s: float


def read_heatmap(path: Path) -> Heatmap:
    """Read a `_fragility.nc`."""
    with open_arrays(path) as file:
        contacts = list(file["contact"][:])
        return Heatmap(contacts, file["time"][:], file["fragility"][:], attributes_of(file))


def read_traces(path: Path) -> Traces:
    """Read a `_traces.nc`."""
    with open_arrays(path) as file:
        return Traces(file["time"][:], file["low"][:], file["high"][:], float(file.bin_s))


def summary_windows(
    heatmap: Heatmap, span_s: tuple[float | None, float | None]
) -> NDArray[np.bool_]:
    """The fitted windows that start within the span."""
    low, high = span_s
    chosen = np.isfinite(heatmap.values).all(axis=0)
    chosen &= heatmap.time_s >= (-np.inf if low is None else low - 1e-9)
    chosen &= heatmap.time_s < (np.inf if high is None else high - 1e-9)
    if not chosen.any():
        raise Skip("No window starts within summary_span_s.")
    return np.asarray(chosen)


def contact_means(heatmap: Heatmap, span_s: tuple[float | None, float | None]) -> Array:
    """Each contact's mean over those windows."""
    return np.asarray(heatmap.values[:, summary_windows(heatmap, span_s)].mean(axis=1))


def even_columns(heatmap: Heatmap, most: int) -> tuple[Array, Array, float]:
    """Starts, values and width of at most `most` columns, NaN in gaps. Each is a mean."""
    step = float(heatmap.attributes["step_s"])
    slots = np.rint((heatmap.time_s - heatmap.time_s[0]) / step).astype(int)
    merged = math.ceil((slots[-1] + 1) / most)
    fitted = np.isfinite(heatmap.values).all(axis=0)
    count = slots[-1] // merged + 1
    columns = slots[fitted] // merged
    sums = np.array([np.bincount(columns, row[fitted], count) for row in heatmap.values])
    shares = np.bincount(columns, minlength=count)
    starts = heatmap.time_s[0] + np.arange(count) * step * merged
    return starts, sums / np.where(shares, shares, np.nan), step * merged


def zone_course(heatmap: Heatmap, soz: list[bool] | None) -> dict[str, Array] | None:
    """Mean and quartiles over time, inside and outside the onset zone; None without both."""
    if soz is None or all(soz) or not any(soz):
        return None
    course = {"time_s": heatmap.time_s}
    for name, rows in (("soz", np.array(soz)), ("rest", ~np.array(soz))):
        values = heatmap.values[rows]
        course[f"{name}_mean"] = values.mean(axis=0)
        course[f"{name}_q25"], course[f"{name}_q75"] = np.quantile(values, [0.25, 0.75], axis=0)
    return course
