"""The network behind a recording's `strength` marker, kept for resampling its contacts."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ictalflow.analyses.interictal.scores import Score
from ictalflow.analyses.interictal.strength import normalised
from ictalflow.results.arrays import add_variable, create_arrays, open_arrays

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


def write_stored(folder: Path, score: Score) -> None:
    """Write the raw and normalised network, and the fate of each contact."""
    case, square = score.case, ["contact", "target"]
    path = stored_path(folder, case.recording)
    path.parent.mkdir(exist_ok=True)
    attributes = case.identity | {"baseline": score.baseline, "removed_from": case.removed_from}
    with create_arrays(path, case.contacts, {"target": len(case.contacts)}, attributes) as file:
        add_variable(file, "target", ["target"], "contact", np.array(case.contacts, object), str)
        add_variable(file, "raw", square, "coupling", case.weights)
        if score.curve:
            residuals = normalised(case.weights, case.distances, score.curve)
            add_variable(file, "normalised", square, "coupling less the baseline", residuals)
        add_variable(file, "strength", ["contact"], "mean edge", score.strength)
        for name, flags in (("removed", case.removed), ("spared", case.spared)):
            add_variable(file, name, ["contact"], f"1 if known to be {name}", flags, "i1")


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
