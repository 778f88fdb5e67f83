"""A simulated implant: depth electrodes with a focus on one of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_ELECTRODES = ("LA", "LH", "LF", "RA", "RH", "RF")
# The right amygdala, hippocampus and orbitofrontal cortex, in MNI space.
_TARGETS_MM = {"A": (24.0, -2.0, -20.0), "H": (26.0, -26.0, -12.0), "F": (16.0, 36.0, -12.0)}
_SPACING_MM = 5.0


@dataclass(frozen=True)
class Implant:
    """Contact names, their (contacts, 3) positions in millimetres, and their electrodes."""

    names: list[str]
    mm: NDArray[np.float64]
    electrode: NDArray[np.intp]

    @property
    def distances(self) -> NDArray[np.float64]:
        """Millimetres between each pair of contacts."""
        return np.asarray(np.linalg.norm(self.mm[:, None] - self.mm, axis=2))


def depth_implant(rng: np.random.Generator, n_electrodes: int, per_electrode: int = 6) -> Implant:
    """Up to six straight electrodes that run outwards from deep targets, in MNI space."""
    names, points = [], []
    for stem in _ELECTRODES[:n_electrodes]:
        side = -1 if stem[0] == "L" else 1
        target = np.multiply(_TARGETS_MM[stem[1]], (side, 1, 1)) + rng.uniform(-3, 3, 3)
        direction = np.array([side, 0.0, 0.1]) + rng.uniform(-0.15, 0.15, 3)
        direction /= np.linalg.norm(direction)
        names += [f"{stem}{number + 1}" for number in range(per_electrode)]
        points += [target + number * _SPACING_MM * direction for number in range(per_electrode)]
    return Implant(names, np.array(points), np.arange(len(names)) // per_electrode)
