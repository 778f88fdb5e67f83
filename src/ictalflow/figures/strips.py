"""The dot strip: every value of a group as a point, around the group's median."""

from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from ictalflow.figures.style import INK

_GOLDEN = (5**0.5 - 1) / 2


def dot_strip(
    axes: Axes,
    place: float,
    values: ArrayLike,
    colour: Any = INK,
    *,
    centre: Literal["median", "mean"] | None = "median",
    width: float = 0.5,
    horizontal: bool = False,
    **points: Any,
) -> NDArray[np.float64]:
    """Draw the values at `place` on the category axis, and give where each point went on it.

    Values that are close are set far apart sideways, by steps of the golden ratio in order of
    rank, so no random numbers are needed. Points on a bound of the axes are drawn whole. `points`
    go to `scatter`.
    """
    heights = np.asarray(values, dtype=float)
    ranks = np.argsort(np.argsort(heights, kind="stable"), kind="stable")
    places: NDArray[np.float64] = place + width * ((0.5 + ranks * _GOLDEN) % 1 - 0.5)
    known = np.isfinite(heights)
    if not known.any():
        return places
    look: dict[str, Any] = {
        "s": 9 if known.sum() < 60 else 4,
        "alpha": 0.7,
        "linewidths": 0,
        "clip_on": False,
    }
    x, y = (heights, places) if horizontal else (places, heights)
    axes.scatter(x, y, color=colour, **look | points).set_in_layout(False)
    if centre:
        middle = (np.median if centre == "median" else np.mean)(heights[known])
        bar = axes.vlines if horizontal else axes.hlines
        bar(middle, place - 0.65 * width, place + 0.65 * width, color=INK, linewidth=1.2)
    return places
