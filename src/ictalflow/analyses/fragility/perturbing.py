"""Turn a recording's linear models into its fragility, block by block."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ictalflow.analyses.fragility.parts import unfitted_notes
from ictalflow.dynamics.circle import Side
from ictalflow.dynamics.heatmap import SIDES, Kind, normalise, norms_of, target_points
from ictalflow.dynamics.source_sink import source_sink
from ictalflow.dynamics.threads import map_chunks
from ictalflow.progress import tracked
from ictalflow.results.arrays import add_variable, attributes_of, create_arrays, open_arrays
from ictalflow.results.tables import FORMAT_VERSION
from ictalflow.settings.fragility import Perturbation

BLOCK_VALUES = 4_000_000


def _norms(
    states: NDArray[np.float64], points: NDArray[np.complex128], kind: Kind, threads: int
) -> dict[Side, NDArray[np.float64]]:
    parts = map_chunks(
        lambda chunk: norms_of(states[chunk], points, kind), len(states), states.shape[1], threads
    )
    return {side: np.hstack([part[side] for part in parts]) for side in SIDES[kind]}


def write_windows(models: Path, perturbation: Perturbation, path: Path, threads: int = 1) -> None:
    """Write fragility, raw norms and the source-sink index beside each window's ridge and fit."""
    with open_arrays(models) as source:
        contacts, count = list(source["contact"][:]), len(source["time"])
        points = target_points(perturbation.z, float(source.sfreq_hz))
        attributes = attributes_of(source) | perturbation.model_dump()
        attributes["first_ridge"] = attributes.pop("ridge")
        attributes["format_version"] = FORMAT_VERSION

        with create_arrays(path, contacts, {"time": count}, attributes) as file:
            for name in ("time", "ridge", "r_squared"):
                add_variable(file, name, ["time"], source[name].long_name, source[name][:])
            axes = ["contact", "time"]
            values = add_variable(file, "fragility", axes, f"{perturbation.side} fragility")
            raw = {
                side: add_variable(file, f"{side}_norm", axes, f"least {side} perturbation")
                for side in SIDES[perturbation.side]
            }
            sinks = add_variable(file, "source_sink", axes, "source-sink index", dtype="f4")
            size = max(BLOCK_VALUES // len(contacts) ** 2, 1)
            for start in tracked(range(0, count, size), "fragility"):
                run = slice(start, min(start + size, count))
                states = source["state"][run]
                norms = _norms(states, points, perturbation.side, threads)
                sinks[:, run] = source_sink(states)
                values[:, run] = normalise(norms)
                for side, variable in raw.items():
                    variable[:, run] = norms[side]


def write_fragility(
    models: Path, perturbation: Perturbation, path: Path, threads: int = 1
) -> list[str]:
    """The same for a whole recording; return any warnings."""
    write_windows(models, perturbation, path, threads)
    return unfitted_notes(path)
