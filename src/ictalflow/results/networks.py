"""The network behind a recording's `strength` marker, kept for resampling its contacts."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ictalflow.results.arrays import open_arrays

Array = NDArray[np.float64]


@dataclass(frozen=True)
class StoredNetwork:
    """`normalised` is None where `baseline` is raw, and NaN for contacts with no coordinates."""

    network: str
    baseline: str
    contacts: list[str]
    raw: Array
    normalised: Array | None
    removed: NDArray[np.bool_]
    spared: NDArray[np.bool_]

    @property
    def weights(self) -> Array:
        """The matrix whose `node_strength` is the marker."""
        return self.raw if self.normalised is None else self.normalised


def stored_path(folder: Path, recording: str) -> Path:
    """A recording's file within group/interictal. A recording with no network has none."""
    return folder / "networks" / f"{recording}_network.nc"


def read_stored(path: Path) -> StoredNetwork:
    """Read a `_network.nc`."""
    with open_arrays(path) as file:
        return StoredNetwork(
            file.network,
            file.baseline,
            list(file["contact"][:]),
            file["raw"][:],
            file["normalised"][:] if "normalised" in file.variables else None,
            file["removed"][:].astype(bool),
            file["spared"][:].astype(bool),
        )
