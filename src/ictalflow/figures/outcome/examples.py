"""Figures 3-7, 3-8 and 3-14a: one seizure of each example patient."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import SubFigure

from ictalflow.analyses.outcome.grid import seizures_of
from ictalflow.figures.fragility import draw_panels, heatmap_height_in, name_rows
from ictalflow.figures.style import ONSET_ZONE, ORANGE, Gallery, new_figure
from ictalflow.results.heatmaps import Heatmap, Traces

_AROUND_ONSET_S, _AROUND_SEIZURE_S = 10.0, 30.0
_NAMES = "Names of the onset zone are red, and those of other resected contacts orange."


def _cropped(heatmap: Heatmap, traces: Traces, low: float, high: float) -> tuple[Heatmap, Traces]:
    windows, bins = ((t >= low) & (t < high) for t in (heatmap.time_s, traces.time_s))
    return (
        replace(heatmap, time_s=heatmap.time_s[windows], values=heatmap.values[:, windows]),
        Traces(traces.time_s[bins], traces.low[:, bins], traces.high[:, bins], traces.bin_s),
    )


def _draw_implant(figure: SubFigure, contacts: pd.DataFrame) -> None:
    edges = np.where(contacts["soz"].fillna(False), "black", "none")
    for axes, (across, up) in zip(figure.subplots(2), (("y", "z"), ("x", "y")), strict=True):
        style = {"cmap": "turbo", "vmin": 0, "vmax": 1, "edgecolors": edges, "linewidths": 1.5}
        axes.scatter(contacts[across], contacts[up], 45, contacts["fragility"], **style)
        axes.set(xlabel=f"{across} (mm)", ylabel=f"{up} (mm)")
        axes.set_aspect("equal", "datalim")


def draw_seizure(
    gallery: Gallery, heatmap: Heatmap, traces: Traces, contacts: pd.DataFrame, outcome: str
) -> None:
    """The onset, with the implant where there are coordinates, and then the whole seizure."""
    first = contacts.iloc[0]
    onset_s, length_s = seizures_of(heatmap)[first["seizure"] - 1]
    title = f"{first['recording']}, outcome: {outcome}"
    zones = [contacts[name].fillna(False).to_numpy(bool) for name in ("soz", "resected")]
    colours = np.select(zones, [ONSET_ZONE, ORANGE], "black").tolist()
    placed, height = contacts.dropna(subset="x"), heatmap_height_in(len(contacts))

    figure = new_figure(15 if len(placed) else 12, height)
    grid = figure.add_gridspec(1, 5)
    if len(placed):
        _draw_implant(figure.add_subfigure(grid[0]), placed)
    left, right = figure.add_subfigure(grid[bool(len(placed)) :]).subplots(1, 2, sharex=True)
    near = _cropped(heatmap, traces, onset_s - _AROUND_ONSET_S, onset_s + _AROUND_ONSET_S)
    table = draw_panels(left, right, *near, colours)
    caption = f"Signal and fragility within 10 s of onset. {_NAMES}" + bool(len(placed)) * (
        " Left: each contact's mean over the forest's window, with the onset zone outlined."
    )
    gallery.save(figure, f"figure3-7_{first['participant_id']}", title, caption, table)

    figure = new_figure(13, height)
    left, right = figure.subplots(1, 2, sharex=True, width_ratios=[2, 3])
    end_s = math.inf if math.isnan(length_s) else onset_s + length_s
    whole = _cropped(heatmap, traces, onset_s - _AROUND_SEIZURE_S, end_s + _AROUND_SEIZURE_S)
    table = draw_panels(left, right, *whole, colours)
    if end_s <= right.get_xlim()[1]:
        right.axvline(end_s, color="white", linewidth=1.4, linestyle="--")
    caption = (
        "From 30 s before onset to 30 s after offset, as far as the recording goes. Dashed lines "
        f"mark both, where they are marked. {_NAMES}"
    )
    gallery.save(figure, f"figure3-8_{first['participant_id']}", title, caption, table)


def draw_maps(gallery: Gallery, maps: pd.DataFrame) -> None:
    """Beta power beside fragility, as the forest's window holds them."""
    features = list(maps.groupby("feature", sort=False))
    figure = new_figure(1 + 6 * len(features), heatmap_height_in(maps["contact"].nunique()))
    panels = figure.subplots(1, len(features), squeeze=False)[0]
    for axes, (feature, own) in zip(panels, features, strict=True):
        contacts = own.drop_duplicates("contact")
        times = own["time_s"].unique()
        values = own["value"].to_numpy().reshape(len(contacts), len(times))
        edges = np.append(times, 2 * times[-1] - times[-2]), np.arange(len(contacts) + 1) - 0.5
        mesh = axes.pcolormesh(*edges, values, cmap="turbo", vmin=0, vmax=1, rasterized=True)
        axes.axvline(0, color="white", linewidth=1.4, linestyle="--")
        axes.set(title=feature, xlabel="Time from onset (s)", ylim=(len(contacts) - 0.5, -0.5))
        colours = np.where(contacts["soz"], ONSET_ZONE, "black").tolist()
        name_rows(axes, list(contacts["contact"]), colours)
    figure.colorbar(
        mesh, ax=panels, label="Scaled across contacts", shrink=min(1, 40 / len(values))
    )
    caption = "One seizure's heatmaps, each scaled to 0-1 in every column. The onset zone is red."
    gallery.save(figure, "figure3-14a_heatmaps", maps["recording"].iloc[0], caption, maps)
