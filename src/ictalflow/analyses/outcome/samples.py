"""One feature's inputs to the forest, as they are stored."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import netCDF4
import numpy as np
from numpy.typing import NDArray

from ictalflow.results.arrays import add_variable, open_arrays


@dataclass(frozen=True)
class Samples:
    """`values` is (thresholds, seizures, rows, columns).

    Features from elsewhere have one threshold, NaN, and empty names of recordings.
    """

    values: NDArray[np.float32]
    thresholds: NDArray[np.float64]
    participants: NDArray[np.str_]
    recordings: NDArray[np.str_]
    seizures: NDArray[np.intp]

    def of(self, participants: Collection[str]) -> Self:
        """The seizures of some patients."""
        kept = np.array([name in participants for name in self.participants], dtype=bool)
        return replace(
            self,
            values=self.values[:, kept],
            participants=self.participants[kept],
            recordings=self.recordings[kept],
            seizures=self.seizures[kept],
        )

    def identity(self, index: int | np.integer) -> dict[str, object]:
        """The cells that name a seizure in a table."""
        return {
            "participant_id": self.participants[index],
            "recording": self.recordings[index],
            "seizure": self.seizures[index],
        }


def write_samples(path: Path, samples: Samples) -> None:
    """Write NetCDF."""
    axes = ("threshold", "sample", "row", "column")
    with netCDF4.Dataset(path, "w") as file:
        for name, size in zip(axes, samples.values.shape, strict=True):
            file.createDimension(name, size)
        file.createVariable("x", "f4", axes, "zlib", complevel=1)[:] = samples.values
        add_variable(file, "threshold", ["threshold"], "lower values are 0", samples.thresholds)
        add_variable(file, "seizure", ["sample"], "number, from 1", samples.seizures, "i8")
        texts = {"participant_id": samples.participants, "recording": samples.recordings}
        for name, values in texts.items():
            file.createVariable(name, str, ("sample",))[:] = values.astype(object)


def read_samples(path: Path) -> Samples:
    """Read it back."""
    with open_arrays(path) as file:
        texts = [np.array(file[name][:], dtype=str) for name in ("participant_id", "recording")]
        return Samples(file["x"][:], file["threshold"][:], texts[0], texts[1], file["seizure"][:])
