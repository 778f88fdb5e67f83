"""A recording's fragility heatmap, and its onset zone against the rest."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

from ictalflow.figures.style import BLUE, ONSET_ZONE, Gallery, new_figure
from ictalflow.results.heatmaps import Heatmap, Traces, even_columns

Array = NDArray[np.float64]
_ROW_IN = 0.115
_MAX_COLUMNS = 1500


def _time_label(heatmap: Heatmap) -> str:
    return "Time from onset (s)" if heatmap.onsets_s else "Time from the start of the file (s)"


def _mark_onsets(axes: Axes, heatmap: Heatmap, colour: str) -> None:
    low, high = axes.get_xlim()
    for onset in heatmap.onsets_s:
        if low <= onset <= high:
            axes.axvline(onset, color=colour, linewidth=1.4, linestyle="--")


def _draw_traces(axes: Axes, traces: Traces, colours: list[str]) -> None:
    centre = np.median((traces.low + traces.high) / 2, axis=1, keepdims=True)
    low, high = traces.low - centre, traces.high - centre
    row_uv = 2 * float(np.quantile(np.maximum(high, -low), 0.99)) or 1.0
    breaks = np.flatnonzero(np.diff(traces.time_s) > 1.5 * traces.bin_s) + 1
    for part in np.split(np.arange(len(traces.time_s)), breaks):
        time = np.concatenate([traces.time_s[part], traces.time_s[part[::-1]]])
        outlines = [
            np.column_stack([time, row - np.append(high[row, part], low[row, part[::-1]]) / row_uv])
            for row in range(len(colours))
        ]
        axes.add_collection(PolyCollection(outlines, color=colours, linewidth=0.3, rasterized=True))
    axes.set_title(f"Signal ({row_uv:.3g} \u00b5V between rows)")


def heatmap_height_in(count: int) -> float:
    """The height of a figure in which every one of `count` names is legible."""
    return max(count * _ROW_IN, 3.0) + 1.3


def name_rows(axes: Axes, contacts: Sequence[str], colours: Sequence[str]) -> None:
    """Label a heatmap's rows. The onset zone is bold as well as red."""
    axes.set_yticks(range(len(contacts)), contacts, fontsize=7)
    axes.tick_params(axis="y", length=2, pad=1)
    for label, colour in zip(axes.get_yticklabels(), colours, strict=True):
        label.set(color=colour, fontweight="bold" if colour == ONSET_ZONE else "normal")


def draw_panels(
    left: Axes, right: Axes, heatmap: Heatmap, traces: Traces, colours: list[str]
) -> dict[str, Iterable[Any]]:
    """Draw the signal beside the heatmap, and return the table that is drawn."""
    count = len(heatmap.contacts)
    _draw_traces(left, traces, colours)
    starts, values, width = even_columns(heatmap, _MAX_COLUMNS)
    extent = (starts[0], starts[-1] + width, count - 0.5, -0.5)
    image = right.imshow(
        values, "turbo", aspect="auto", interpolation="nearest", vmin=0, vmax=1, extent=extent
    )
    right.set_title(f"{heatmap.attributes['side'].capitalize()} fragility")
    right.figure.colorbar(image, ax=right, label="Fragility", shrink=min(1, 40 / count), pad=0.01)
    left.set_ylim(*extent[2:])
    left.set_yticks([])
    name_rows(right, heatmap.contacts, colours)
    for axes, colour in ((left, BLUE), (right, "white")):
        axes.set_xlabel(_time_label(heatmap))
        _mark_onsets(axes, heatmap, colour)
    columns = zip(starts, values.T, strict=True)
    return {"contact": heatmap.contacts} | {f"{at:.4f}": one.round(6) for at, one in columns}


def draw_heatmap(
    gallery: Gallery, name: str, heatmap: Heatmap, traces: Traces, soz: list[bool] | None
) -> None:
    """Contacts by time, beside the signal."""
    count = len(heatmap.contacts)
    colours = [ONSET_ZONE if inside else "black" for inside in soz or [False] * count]
    figure = new_figure(13, heatmap_height_in(count))
    left, right = figure.subplots(1, 2, sharex=True, width_ratios=[2, 3])
    table = draw_panels(left, right, heatmap, traces, colours)
    gallery.save(
        figure,
        f"{name}_heatmap",
        name,
        "Preprocessed signal, and each contact's fragility at the start of each window. Contacts "
        "labelled as onset zone are in bold red; a dashed line marks each marked onset. Blank "
        "columns are gaps. In long recordings a column is the mean of neighbouring windows.",
        table,
    )


def draw_zone_course(
    gallery: Gallery, name: str, heatmap: Heatmap, course: dict[str, Array]
) -> None:
    """Fragility inside and outside the onset zone, over time."""
    figure = new_figure(8, 3.5)
    axes = figure.subplots()
    gaps = np.flatnonzero(np.diff(course["time_s"]) > 1.5 * heatmap.attributes["step_s"]) + 1
    broken = {key: np.insert(values, gaps, np.nan) for key, values in course.items()}
    for zone, label, colour in (
        ("rest", "Other contacts", BLUE),
        ("soz", "Onset zone", ONSET_ZONE),
    ):
        quartiles = broken[f"{zone}_q25"], broken[f"{zone}_q75"]
        axes.fill_between(broken["time_s"], *quartiles, color=colour, alpha=0.2, linewidth=0)
        axes.plot(broken["time_s"], broken[f"{zone}_mean"], color=colour, label=label, linewidth=1)
    axes.set(xlabel=_time_label(heatmap), ylabel="Fragility", ylim=(0, 1))
    axes.margins(x=0)
    _mark_onsets(axes, heatmap, "black")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
    gallery.save(
        figure,
        f"{name}_onsetzone",
        name,
        "Mean fragility of the labelled onset zone and of the other contacts. Shading spans the "
        "middle half of the contacts; a dashed line marks each marked onset.",
        course,
    )
