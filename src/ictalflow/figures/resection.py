"""The cohort's effects of surgery (Li 2021, figures 4-5 and 4-8)."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ictalflow.dataset.bids.layout import entities_of
from ictalflow.figures.style import FAILURE, GREY, SUCCESS, Gallery, new_figure

EFFECT_LABEL = "Cohen's d (positive for a fall)"
DOTS = (
    "A dot compares one random block of each session. The black mark is d between the whole "
    "sessions, with its 95% interval."
)
_OUTCOMES = {"Success": SUCCESS, "Failure": FAILURE, "Outcome unknown": GREY}
_TESTS = {"p_distance_correlation": "distance correlation", "p_mann_whitney": "Mann-Whitney"}
_LEAST_P = 1e-300


def _scatter(axes: Axes, draws: pd.DataFrame, column: str, colours: Mapping[str, str]) -> None:
    for place, (name, colour) in enumerate(colours.items()):
        values = draws.loc[draws.recording == name, column].to_numpy(float)
        spread = np.linspace(-0.25, 0.25, len(values))
        axes.plot(place + spread, values, ".", color=colour, markersize=3, alpha=0.6)
    axes.set_xlim(-0.6, len(colours) - 0.4)


def draw_effects(
    axes: Axes, effects: pd.DataFrame, draws: pd.DataFrame, colours: Mapping[str, str]
) -> None:
    """One marker's draws and whole-session effects, for the later recordings in `colours`."""
    axes.axhline(0, color=GREY, linewidth=0.6)
    _scatter(axes, draws, "cohens_d", colours)
    own, places = effects.set_index("recording").reindex(list(colours)), np.arange(len(colours))
    axes.vlines(places, own.d_low, own.d_high, color="black", linewidth=2, zorder=3)
    axes.plot(places, own.cohens_d, "_", color="black", markersize=14, markeredgewidth=2)


def _draw_tests(axes: Axes, draws: pd.DataFrame, test: str, colours: Mapping[str, str]) -> None:
    _scatter(axes, draws.assign(power=np.log10(draws[test].clip(lower=_LEAST_P))), "power", colours)
    axes.axhline(math.log10(0.05), color="black", linewidth=0.8, linestyle="--")
    axes.set(title=f"Test by {_TESTS[test]}", ylabel="log10 p")


def _labels(pairs: pd.DataFrame) -> list[str]:
    """The patient and the phase, and whatever else tells that patient's pairs apart."""
    labels = []
    for pair in pairs.itertuples():
        alike = pairs[(pairs.participant_id == pair.participant_id) & (pairs.phase == pair.phase)]
        own, others = entities_of(pair.recording), [entities_of(n) for n in alike.recording]
        apart = [f"{k}-{v}" for k, v in own.items() if any(o.get(k) != v for o in others)]
        labels.append(" ".join([own["sub"], pair.phase, *apart]))
    return labels


def _grid(pairs: pd.DataFrame, rows: int, columns: int) -> tuple[Figure, np.ndarray]:
    figure = new_figure(columns * max(3.6, 1 + 0.25 * len(pairs)), 2.5 * rows + 1.4)
    grid = figure.subplots(rows, columns, squeeze=False)
    for axes in grid.flat:
        axes.set_xticks([])
    for axes in grid[-1]:
        axes.set_xticks(range(len(pairs)), _labels(pairs), rotation=45, ha="right")
    shown = [outcome for outcome in _OUTCOMES if outcome in set(pairs.outcome)]
    marks = [Line2D([], [], color=_OUTCOMES[name], marker="o", linestyle="") for name in shown]
    figure.legend(marks, shown, loc="outside lower center", ncols=3)
    return figure, grid


def draw_cohort(gallery: Gallery, effects: pd.DataFrame, draws: pd.DataFrame) -> None:
    """Fragility and HFO rates with their tests, and then band power."""
    pairs = effects.drop_duplicates("recording").sort_values(
        ["participant_id", "phase", "recording"], ascending=[True, False, True]
    )
    words = pairs.success.map({True: "Success", False: "Failure"})
    pairs = pairs.assign(outcome=words.astype(object).fillna("Outcome unknown"))
    colours = {pair.recording: _OUTCOMES[pair.outcome] for pair in pairs.itertuples()}

    def panel(axes: Axes, marker: str, title: str) -> None:
        own = effects[effects.marker == marker], draws[draws.marker == marker]
        draw_effects(axes, *own, colours)
        axes.set(title=title, ylabel=EFFECT_LABEL)

    shown = {
        "fragility": ("Fragility, all contacts", "p_distance_correlation"),
        "fragility_shared": ("Fragility, shared contacts", "p_distance_correlation"),
        "hfo_rate": ("HFO rate", "p_mann_whitney"),
    }
    shown = {marker: how for marker, how in shown.items() if marker in set(effects.marker)}
    figure, grid = _grid(pairs, len(shown), 2)
    for (left, right), (marker, (title, test)) in zip(grid, shown.items(), strict=True):
        panel(left, marker, title)
        _draw_tests(right, draws[draws.marker == marker], test, colours)
    gallery.save(
        figure,
        "figure4-5_effects",
        "Change from before surgery",
        f"{DOTS} The dashed line is p = 0.05. The tests take the cells of a block to be "
        "independent, which they are not, so p is not an error rate.",
        draws[draws.marker.isin(list(shown))],
    )

    if bands := [marker for marker in effects.marker.unique() if marker.startswith("power_")]:
        columns = 2 if len(bands) % 2 == 0 else 1
        figure, grid = _grid(pairs, len(bands) // columns, columns)
        for axes, marker in zip(grid.flat, bands, strict=True):
            panel(axes, marker, marker.removeprefix("power_").replace("_", " ").capitalize())
        gallery.save(
            figure,
            "figure4-8_band_power",
            "Change in band power from before surgery",
            f"Power is scaled from 0 to 1 across contacts in each window. {DOTS}",
            draws[draws.marker.isin(bands)],
        )
