"""The virtual resections (Li 2021, figure 4-3), and their spread over seeds."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from ictalflow.analyses.simulation.summary import PUBLISHED
from ictalflow.figures.fragility import heatmap_height_in
from ictalflow.figures.resection import DOTS, EFFECT_LABEL, draw_effects
from ictalflow.figures.sessions import READING, Panels, contacts_of, draw_panels
from ictalflow.figures.style import BLUE, GREY, VERMILION, Gallery, new_figure

_MARKERS = {"fragility": "All contacts", "fragility_shared": "Shared contacts"}


def draw_scenarios(gallery: Gallery, panels: Panels, soz: Collection[str], seed: int) -> None:
    """The heatmaps of one seed."""
    figure = new_figure(4.6 * len(panels) + 1, heatmap_height_in(len(contacts_of(panels))))
    row = figure.subplots(1, len(panels), squeeze=False)[0]
    titled = {f"{name.capitalize()} resection": pair for name, pair in panels.items()}
    gallery.save(
        figure,
        "figure4-3abc_heatmaps",
        f"Fragility before and after virtual resections, seed {seed}",
        f"{READING} Here the onset zone is the contacts in epileptogenic regions.",
        draw_panels(figure, list(row), titled, soz, "after"),
    )


def draw_seeds(gallery: Gallery, effects: pd.DataFrame, draws: pd.DataFrame) -> None:
    """Every seed's effects, by scenario."""
    scenarios = [name for name in PUBLISHED if name in set(effects.scenario)]
    pairs = [effects[effects.scenario == name].recording.unique() for name in scenarios]
    colours = {name: BLUE for names in pairs for name in names}
    edges = np.cumsum([0, *map(len, pairs)]) - 0.5
    figure = new_figure(max(8, 0.25 * len(colours)), 6.5)
    grid = figure.subplots(2, 1, sharey=True)
    for axes, (marker, title) in zip(grid, _MARKERS.items(), strict=True):
        own = effects[effects.marker == marker], draws[draws.marker == marker]
        draw_effects(axes, *own, colours)
        for edge in edges[1:-1]:
            axes.axvline(edge, color=GREY, linewidth=0.6)
        axes.set_xticks((edges[:-1] + edges[1:]) / 2, [name.capitalize() for name in scenarios])
        axes.set(title=title, ylabel=EFFECT_LABEL)
    levels = [PUBLISHED[name] for name in scenarios]
    grid[0].hlines(levels, edges[:-1], edges[1:], VERMILION, "dashed", label="Li (2021)")
    grid[0].legend(loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0)
    gallery.save(
        figure,
        "figure4-3d_effects",
        "Change in fragility after virtual resections",
        f"Each scenario has a column of dots per seed. {DOTS}",
        draws[draws.marker.isin(list(_MARKERS))],
    )
