"""Figures 1 to 7 of Hatlestad-Hall et al. 2021, from the tables of a comparison."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ictalflow.figures.style import BLACK, BLUE, GREEN, GREY, VERMILION, Gallery, new_figure

Row = Mapping[str, Any]
_GLOBAL = {
    "small_world": ("figure2_small_world", "Small-world index"),
    "normalised_clustering": ("figure3_clustering", "Normalised clustering coefficient"),
    "normalised_path_length": ("figure4_path_length", "Normalised characteristic path length"),
}
_HUB_METRICS = ("path_length", "strength", "eigenvector")
_PUBLISHED_HUBS = ("left_central", "left_parietal_lateral")
_SIDES = (("first", VERMILION), ("second", BLUE))
_DENSITY = "density (%)"


def _words(name: object) -> str:
    return str(name).replace("_", " ")


def _heading(title: str, design: Row) -> str:
    sides = [f"{design[side]} (n = {design[f'n_{side}']})" for side, _ in _SIDES]
    return f"{title}: {sides[0]} against {sides[1]}"


def _means(axes: Axes, x: Any, tests: pd.DataFrame, design: Row, nudge: float, line: str) -> None:
    for (side, colour), shift in zip(_SIDES, (-nudge, nudge), strict=True):
        axes.vlines(x + shift, tests[f"{side}_low"], tests[f"{side}_high"], colour, lw=1)
        label = str(design[side])
        axes.plot(x + shift, tests[f"{side}_mean"], f"o{line}", c=colour, ms=3, lw=1, label=label)


def _shade(axes: Axes, tests: pd.DataFrame) -> None:
    density = tests["density_percent"].to_numpy()
    half = min(np.diff(density), default=5) / 2
    for percent in density[tests["significant"].to_numpy()]:
        axes.axvspan(percent - half, percent + half, color="0.88", lw=0, zorder=0)


def _grid(tests: pd.DataFrame, columns: str, values: str) -> pd.DataFrame:
    table = tests.pivot(index="region", columns=columns, values=values)
    return table.loc[tests["region"].unique(), tests[columns].unique()]


def draw_regions(gallery: Gallery, regions: pd.DataFrame) -> None:
    """Figure 1, from each region's `x_mm`, `y_mm` and `z_mm`."""
    figure = new_figure(9, 4.8)
    above, side = figure.subplots(1, 2)
    for axes, across, up, view in (
        (above, "x", "y", "from above"),
        (side, "y", "z", "from the right"),
    ):
        for number, row in enumerate(regions.to_dict("records"), 1):
            colour = VERMILION if row["region"].startswith("left") else BLUE
            if axes is above or colour == BLUE:
                point = (row[f"{across}_mm"], row[f"{up}_mm"])
                axes.plot(*point, "o", color=colour, ms=13)
                axes.text(*point, str(number), c="white", ha="center", va="center", fontsize=7)
        axes.set(aspect=1, title=view, xlabel=f"{across} (mm)", ylabel=f"{up} (mm)")
    pairs = enumerate(regions["region"][::2].str.removeprefix("left_").str.replace("_", " "))
    key = "; ".join(f"{2 * n + 1} and {2 * n + 2}, {name}" for n, name in pairs)
    caption = f"Centroids of the regions, left in red and right in blue: {key}."
    gallery.save(figure, "figure1_regions", "Regions", caption, regions)


def draw_global(gallery: Gallery, all_tests: pd.DataFrame, design: Row) -> None:
    """Figures 2, 3 and 4."""
    for metric, (name, title) in _GLOBAL.items():
        tests = all_tests[all_tests["metric"] == metric]
        bands = tests.groupby("band", sort=False)
        figure = new_figure(max(2.2 * len(bands) + 0.6, 8), 6.4)
        grid = figure.subplots(3, len(bands), sharex=True, sharey="row", squeeze=False)
        for (top, middle, bottom), (band, own) in zip(grid.T, bands, strict=True):
            density = own["density_percent"]
            _means(top, density, own, design, 0.4, "-")
            top.axhline(1, color=GREY, lw=0.6)
            top.set_title(_words(band))
            middle.plot(density, own["p"], "o-", color=GREY, ms=3, lw=1, label="p")
            middle.plot(density, own["q"], "s-", color=BLACK, ms=3, lw=1, label="q")
            middle.axhline(design["q_threshold"], color=BLACK, ls="--", lw=0.8)
            middle.axhline(design["smallest_p"], color=GREEN, ls=":", label="smallest possible")
            middle.set_ylim(-0.03, 1.03)
            bottom.plot(density, own["g"], "o-", color=BLACK, ms=3, lw=1)
            bottom.axhline(0, color=GREY, lw=0.6)
            bottom.set_xlabel(_DENSITY)
            for axes in (top, middle, bottom):
                _shade(axes, own)
        for axes, label in zip(grid[:, 0], ("mean", "p and q", "Hedges' g"), strict=True):
            axes.set_ylabel(label)
        handles = [line for axes in grid[:2, 0] for line in axes.get_legend_handles_labels()[0]]
        figure.legend(handles=handles, loc="outside lower center", ncols=5)
        caption = (
            "Means with 95% BCa intervals; permutation p and FDR-adjusted q; and effect sizes. "
            f"Grey marks q < {design['q_threshold']:g}. {design['note']}"
        )
        gallery.save(figure, name, _heading(title, design), caption, tests)


def draw_nodal(gallery: Gallery, tests: pd.DataFrame, design: Row) -> None:
    """Figure 5. Each metric is one panel, with its bands side by side."""
    metrics, bands = tests.groupby("metric", sort=False), tests["band"].unique()
    density = tests["density_percent"].unique()
    figure, width = new_figure(11, 13), len(density)
    for axes, (metric, own) in zip(figure.subplots(len(metrics)), metrics, strict=True):
        parts = [own[own["band"] == band] for band in bands]
        q, flagged = (
            np.hstack([_grid(part, "density_percent", column) for part in parts])
            for column in ("q", "significant")
        )
        image = axes.imshow(q, "viridis", vmin=0, vmax=1, aspect="auto", interpolation="none")
        axes.plot(*np.nonzero(flagged)[::-1], "*", color="white", ms=4, mew=0)
        axes.vlines(np.arange(1, len(bands)) * width - 0.5, -0.5, len(q) - 0.5, "white", lw=3)
        axes.set_yticks(range(len(q)), map(_words, own["region"].unique()), fontsize=6)
        centres = (np.arange(len(bands)) + 0.5) * width - 0.5
        axes.set_xticks(centres, [f"{_words(b)}, {density[0]} to {density[-1]}%" for b in bands])
        axes.set_title(_words(metric))
        axes.tick_params(length=0)
    figure.colorbar(image, ax=figure.axes, label="q", shrink=0.3)
    caption = (
        "FDR-adjusted q of each region at each density, which rises to the right within a band. "
        f"Stars mark q < {design['q_threshold']:g}; the adjustment is across bands only. "
        f"{design['note']}"
    )
    gallery.save(figure, "figure5_nodal_tests", _heading("Nodal indices", design), caption, tests)


def _hubs(findings: pd.DataFrame, bands: list[str]) -> list[tuple[str, str]]:
    """The two regions that differ in most hub indices within a band; else the publication's."""
    own = findings[findings["metric"].isin(_HUB_METRICS)]
    scores = own.groupby(["region", "band"], sort=False).agg(
        count=("metric", "nunique"), size=("mean_g", lambda g: g.abs().mean())
    )
    best: dict[str, str] = {}
    for region, band in scores.sort_values(["count", "size"], ascending=False).index:
        best.setdefault(region, band)
    for region in _PUBLISHED_HUBS:
        best.setdefault(region, "alpha" if "alpha" in bands else bands[0])
    return list(best.items())[:2]


def draw_hubs(
    gallery: Gallery, tests: pd.DataFrame, power: pd.DataFrame, findings: pd.DataFrame, design: Row
) -> None:
    """Figure 6."""
    figure, drawn = new_figure(11, 6), []
    hubs = _hubs(findings, list(power["band"].unique()))
    for row, (region, band) in zip(figure.subplots(2, 4), hubs, strict=True):
        chosen = tests[(tests["region"] == region) & (tests["band"] == band)]
        for axes, metric in zip(row, _HUB_METRICS, strict=False):
            drawn.append(own := chosen[chosen["metric"] == metric])
            _means(axes, own["density_percent"], own, design, 0.4, "-")
            _shade(axes, own)
            axes.set(xlabel=_DENSITY, ylabel=_words(metric), title=_words(f"{region}, {band}"))
        drawn.append(own := power[power["region"] == region].assign(metric="relative_power"))
        _means(row[3], np.arange(len(own)), own, design, 0.12, "")
        stars = np.where(own["p"] < 0.05, np.where(own["significant"], "**", "*"), "")
        labels = [_words(name) + star for name, star in zip(own["band"], stars, strict=True)]
        row[3].set_xticks(range(len(own)), labels, rotation=35, ha="right")
        row[3].set(ylabel="relative power", title=_words(region))
    figure.axes[0].legend()
    caption = (
        "The two regions with most consistent differences in hub indices or, failing that, the "
        "publication's. They are chosen after testing, so their effects are overestimates. Means "
        f"with 95% BCa intervals; grey marks q < {design['q_threshold']:g}. For power, * marks "
        "p < 0.05, and ** that it also survives adjustment."
    )
    gallery.save(figure, "figure6_hubs", _heading("Hubness", design), caption, pd.concat(drawn))


def draw_power(gallery: Gallery, tests: pd.DataFrame, design: Row) -> None:
    """Figure 7."""
    figure = new_figure(10, 6.5)
    most = tests[["first_mean", "second_mean"]].max().max()
    reach = max(1.0, tests["g"].abs().max())
    panels = (
        ("first_mean", design["first"], "viridis", 0, most),
        ("second_mean", design["second"], "viridis", 0, most),
        ("g", "Hedges' g", "RdBu_r", -reach, reach),
    )
    for axes, (column, title, colours, low, high) in zip(
        figure.subplots(1, 3, sharey=True), panels, strict=True
    ):
        values = _grid(tests, "band", column)
        image = axes.imshow(values, colours, vmin=low, vmax=high, aspect="auto")
        axes.set_xticks(
            range(values.shape[1]), map(_words, values.columns), rotation=35, ha="right"
        )
        axes.set_yticks(range(len(values)), map(_words, values.index), fontsize=7)
        axes.set_title(str(title))
        figure.colorbar(image, ax=axes, shrink=0.5)
    for y, x in np.argwhere(_grid(tests, "band", "significant").to_numpy()):
        axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fill=False, ec=BLACK, lw=1.5))
    caption = (
        "Mean relative power of each region, and the effect size. Rectangles mark "
        f"q < {design['q_threshold']:g}. {design['note']}"
    )
    gallery.save(figure, "figure7_power", _heading("Relative power", design), caption, tests)
