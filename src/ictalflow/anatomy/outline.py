"""The strokes of nilearn's glass brain, in MNI152 millimetres."""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ictalflow.anatomy.shipped import shipped_file

# nilearn's scale and shift from each drawing to the template; a test holds them to nilearn's.
_FITS = {
    "side": ((0.38, 0.38), (-108, -70)),
    "back": ((0.39, 0.39), (-73, -73)),
    "top": ((0.36, 0.37), (-71, -107)),
}


@dataclass(frozen=True)
class Stroke:
    """Each piece is the two ends of a line, or the control points of a Bézier curve."""

    pieces: list[NDArray[np.float64]]
    colour: str
    width: float


@cache
def glass_brain(drawing: str) -> list[Stroke]:
    """The drawing `side` in (y, z), `back` in (x, z) or `top` in (x, y)."""
    path = shipped_file("nilearn", f"plotting/glass_brain_files/brain_schematics_{drawing}.json")
    scale, shift = _FITS[drawing]
    return [
        Stroke(
            [np.array(item["pts"]) * scale + shift for item in stroke["items"]],
            stroke["edgecolor"],
            stroke["linewidth"],
        )
        for stroke in json.loads(path.read_text(encoding="utf-8"))["paths"]
    ]
