"""Read the voltage series of a Neurodata Without Borders file, in blocks."""

from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

from ictalflow.dataset.faults import Fault


class NwbSeries:
    """The one ElectricalSeries under `acquisition`, evenly sampled."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with h5py.File(path, "r") as file:
            found = [
                group
                for group in file["acquisition"].values()
                if group.attrs.get("neurodata_type") == "ElectricalSeries"
            ]
            if len(found) != 1 or "starting_time" not in found[0]:
                raise Fault(
                    f"{path.name} must hold one ElectricalSeries with a fixed rate under "
                    "acquisition. Export the series to analyse as EDF or BrainVision."
                )
            series = found[0]
            self._key = series["data"].name
            self.sfreq = float(series["starting_time"].attrs["rate"])
            self.n_samples = len(series["data"])
            table = file[series["electrodes"].attrs["table"]]
            column = next((key for key in ("label", "channel_name", "name") if key in table), None)
            if column is None:
                raise Fault(f"{path.name} does not name its electrodes. Add a `label` column.")
            labels = table[column].asstr()[:]
            self.names = [str(labels[row]) for row in series["electrodes"][:]]
            gains = np.asarray(series.get("channel_conversion", np.ones(len(self.names))))
            self._gains = gains * float(series["data"].attrs.get("conversion", 1.0))
            self._offset = float(series["data"].attrs.get("offset", 0.0))

    def read(self, picks: list[int], start: int, stop: int) -> NDArray[np.float64]:
        """Volts, as (channels, samples)."""
        with h5py.File(self._path, "r") as file:
            block = np.asarray(file[self._key][start:stop][:, picks].T, dtype=float)
        return np.asarray(block * self._gains[picks, None] + self._offset)
