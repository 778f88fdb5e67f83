"""A simulated implant: depth electrodes with a focus on one of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_ELECTRODES = ("LA", "LH", "LF", "RA", "RH", "RF")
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
    """Up to six straight electrodes that run outwards from deep targets."""
    names, points = [], []
    for index, stem in enumerate(_ELECTRODES[:n_electrodes]):
        side = -1 if stem[0] == "L" else 1
        target = np.array([side * 22.0, (-2, -26, 28)[index % 3], (-20, -12, 14)[index % 3]])
        target += rng.normal(0, 3, 3)
        direction = np.array([side, 0.0, 0.0]) + rng.normal(0, 0.15, 3)
        direction /= np.linalg.norm(direction)
        names += [f"{stem}{number + 1}" for number in range(per_electrode)]
        points += [target + number * _SPACING_MM * direction for number in range(per_electrode)]
    return Implant(names, np.array(points), np.arange(len(names)) // per_electrode)
