"""Decide what may be drawn behind a set of contacts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ictalflow.anatomy.atlas import near_the_brain
from ictalflow.anatomy.spaces import MNI305_TO_MNI152, Space, space_named

# Coordinates do not belong to a brain if over this share of them lie further than this from it.
ASTRAY_MM, MOST_ASTRAY = 15.0, 0.25


@dataclass(frozen=True)
class Placement:
    """Coordinates, in MNI152 if `space` is a template. `doubt` says why its name was distrusted."""

    mm: NDArray[np.float64]
    space: Space
    doubt: str | None = None


def mni305_to_mni152(mm: NDArray[np.float64]) -> NDArray[np.float64]:
    """Points of fsaverage's space in that of the atlas and the glass brain."""
    affine = np.array(MNI305_TO_MNI152)
    return np.asarray(mm @ affine[:3, :3].T + affine[:3, 3])


def place(mm: ArrayLike, space_name: str | None) -> Placement:
    """Place points (n, 3), which are NaN where unknown.

    Voxel indices and native coordinates are often filed under a template's name. Where the points
    miss the template's brain, nothing is believed of their space, not even left and right.
    """
    given, space = np.asarray(mm, float).reshape(-1, 3), space_named(space_name)
    if not space.template:
        return Placement(given, space)
    moved = mni305_to_mni152(given) if space.template == "MNI305" else given
    known = moved[np.isfinite(moved).all(axis=1)]
    astray = int((~near_the_brain(known, ASTRAY_MM)).sum())
    if astray <= MOST_ASTRAY * len(known):
        return Placement(moved, space)
    doubt = (
        f"The coordinates are said to be in {space_name}, but {astray} of {len(known)} lie over "
        f"{ASTRAY_MM:g} mm outside that brain, so no template, atlas or side is shown. Check "
        "their space and units."
    )
    return Placement(given, Space(), doubt)
