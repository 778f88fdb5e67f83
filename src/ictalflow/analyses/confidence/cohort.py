"""The sampling confidence of each recording's markers, as rows of tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ictalflow.analyses.confidence.draws import Array, Flags, draw_contacts
from ictalflow.analyses.confidence.intervals import rank_confidence
from ictalflow.analyses.confidence.networks import drs_interval, subsampled
from ictalflow.graph.strength import node_strength
from ictalflow.results.arrays import open_arrays
from ictalflow.results.networks import read_stored, stored_path
from ictalflow.results.outflow import outflow_z, read_spike_network
from ictalflow.settings.report import Jackknife
from ictalflow.streams import stream

_IDENTITY = ("participant_id", "recording", "network", "baseline")
DRS_COLUMNS = (*_IDENTITY, "drs", "drs_low", "drs_high", "n_draws")


@dataclass
class Confidence:
    """`folders` has, by marker and recording, the folder that holds its network or its draws."""

    folders: Mapping[str, Mapping[str, Path]]
    settings: Jackknife
    seed: int
    drs_rows: list[dict[str, Any]] = field(default_factory=list)

    def of(self, marker: str, name: str) -> pd.DataFrame:
        """Intervals and the set, indexed by contact. Strength also adds a row to `drs_rows`."""
        read = {"fragility": _refitted, "strength": self._strength, "outflow_z": self._outflow}
        contacts, drawn = read[marker](self.folders[marker][name], name)
        return pd.DataFrame(rank_confidence(drawn, self.settings.confidence_percent), contacts)

    def _kept(self, values: Array, marker: str, name: str) -> Flags:
        rng = stream(self.seed, "confidence", marker, name)
        percent, draws = self.settings.removed_percent, self.settings.draws
        return draw_contacts(np.isfinite(values), percent, draws, rng)

    def _strength(self, folder: Path, name: str) -> tuple[list[str], Array]:
        network = read_stored(stored_path(folder, name))
        strength = node_strength(network.weights)
        drawn = subsampled(node_strength, network.weights, self._kept(strength, "strength", name))
        if interval := drs_interval(network, strength, drawn, self.settings.confidence_percent):
            identity = (name.partition("_")[0], name, network.network, network.baseline)
            self.drs_rows.append(dict(zip(_IDENTITY, identity, strict=True)) | interval)
        valued = np.flatnonzero(np.isfinite(strength))
        return [network.contacts[index] for index in valued], drawn[:, valued]

    def _outflow(self, folder: Path, name: str) -> tuple[list[str], Array]:
        network = read_spike_network(folder, name)
        kept = self._kept(outflow_z(network.psi), "outflow_z", name)
        return network.contacts, subsampled(outflow_z, network.psi, kept)


def _refitted(folder: Path, name: str) -> tuple[list[str], Array]:
    with open_arrays(folder / f"{name}_jackknife.nc") as file:
        return list(file["contact"][:]), file["fragility"][:]
