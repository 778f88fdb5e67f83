"""Cortical surfaces, small enough for a page."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ictalflow.anatomy.placement import mni305_to_mni152
from ictalflow.anatomy.shipped import shipped_file


@dataclass(frozen=True)
class Surface:
    """Vertices, triangles that run anticlockwise seen from outside, and depth in a sulcus."""

    mm: NDArray[np.float64]
    triangles: NDArray[np.int64]
    depth: NDArray[np.float64]

    def joined(self, other: "Surface") -> "Surface":
        """Both as one."""
        return Surface(
            np.vstack([self.mm, other.mm]),
            np.vstack([self.triangles, other.triangles + len(self.mm)]),
            np.concatenate([self.depth, other.depth]),
        )

    def thinned(self, most_vertices: int) -> "Surface":
        """Vertices that share a cube become their mean. The cubes grow until few enough remain."""
        if len(self.mm) <= most_vertices:
            return self
        cube_mm, counts = 2.0, np.ones(len(self.mm), np.int64)
        while len(counts) > most_vertices:
            cubes = np.floor((self.mm - self.mm.min(axis=0)) / cube_mm).astype(np.int64)
            keys = np.ravel_multi_index(tuple(cubes.T), tuple(cubes.max(axis=0) + 1))
            _, merged, counts = np.unique(keys, return_inverse=True, return_counts=True)
            cube_mm *= 1.15
        *mm, depth = (np.bincount(merged, own) / counts for own in (*self.mm.T, self.depth))
        triangles = merged[self.triangles]
        whole = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
        return Surface(np.column_stack(mm), np.unique(triangles[whole], axis=0), depth)

    def distances_mm(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """From each point to the nearest vertex."""
        return np.array([np.sqrt(((self.mm - at) ** 2).sum(axis=1).min()) for at in points])


def _hemisphere(side: str) -> Surface:
    import nibabel

    def arrays(kind: str) -> Any:
        path = shipped_file("nilearn", f"datasets/data/fsaverage5/{kind}_{side}.gii.gz")
        image: Any = nibabel.load(path)
        return image.agg_data()

    mm, triangles = arrays("pial")
    return Surface(mni305_to_mni152(mm), triangles.astype(np.int64), arrays("sulc").astype(float))


@cache
def template_surface() -> Surface:
    """The pial surface of fsaverage5, which nilearn ships, moved to MNI152."""
    return _hemisphere("left").joined(_hemisphere("right"))
