"""Figures 2 to 4 of Conrad et al. 2020, from the finished tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D

from ictalflow.analyses.sampling.cohort import MainCondition
from ictalflow.analyses.sampling.tables import REGIONAL
from ictalflow.figures.style import BLACK, BLUE, GREY, PALETTE, VERMILION, Gallery, new_figure
from ictalflow.graph.measures import GLOBAL, NODAL

_COLOURS = dict(zip((*NODAL, *GLOBAL), (*PALETTE[:7], GREY), strict=True)) | {REGIONAL: BLACK}
_ZONES = {"soz": "onset zone", "resected": "resection"}
# The share of wins that comes before a contact, and its colour.
_SHADES = {0.7: "#08306B", 0.8: "#2171B5", 0.9: "#6BAED6", 1.0: "#C6DBEF"}


def _title(axes: Axes, text: str) -> None:
    axes.set_title(text, loc="left")


def _absent(axes: Axes, why: str) -> None:
    axes.text(0.5, 0.5, why, ha="center", va="center", color=GREY, transform=axes.transAxes)
    axes.set_axis_off()


def _panels(**tables: pd.DataFrame) -> pd.DataFrame:
    return pd.concat(
        [table.assign(panel=name)[["panel", *table.columns]] for name, table in tables.items()]
    )


def _strips(axes: Axes, table: pd.DataFrame, column: str, metrics: Sequence[str]) -> None:
    """A dot per patient, spread sideways in a fixed pattern, and the count under each metric."""
    labels = []
    for place, metric in enumerate(metrics):
        values = table.loc[table["metric"] == metric, column].dropna().to_numpy(float)
        spread = (np.arange(len(values)) * 0.618 + 0.5) % 1 - 0.5
        axes.scatter(place + 0.5 * spread, values, 12, _COLOURS[metric], alpha=0.65, linewidths=0)
        name = "regional (ratio)" if metric == REGIONAL else metric
        labels.append(f"{name}\nn = {len(values)}")
    axes.set_xticks(range(len(metrics)), labels, fontsize=8)
    axes.set_xlim(-0.6, len(metrics) - 0.4)


def draw_reliability(gallery: Gallery, main: MainCondition) -> None:
    """Figure 2, for random removal and, where there are coordinates, for contiguous removal."""
    summary = (
        main["reliability_summary"]
        .drop(columns="missing")
        .sort_values("removed_percent", kind="stable")
    )
    for scheme, table in summary.groupby("scheme"):
        figure = new_figure(9, 4)
        for axes, title, metrics in zip(
            figure.subplots(1, 2, sharey=True),
            ("A  Nodal metrics", "B  Global metrics"),
            (NODAL, GLOBAL),
            strict=True,
        ):
            _title(axes, title)
            for place, metric in enumerate(metrics):
                rows = table[(table["metric"] == metric) & (table["n_patients"] > 0)]
                if len(rows):
                    counts = sorted({rows["n_patients"].min(), rows["n_patients"].max()})
                    axes.errorbar(
                        rows["removed_percent"] + 0.8 * (place - (len(metrics) - 1) / 2),
                        rows["reliability"],
                        rows["reliability_sd"].fillna(0),
                        fmt="osD^v"[place] + "-",
                        color=_COLOURS[metric],
                        markersize=4,
                        elinewidth=0.8,
                        label=f"{metric} (n = {' to '.join(map(str, counts))})",
                    )
            if not axes.containers:
                _absent(axes, "Needs two patients" if metrics == GLOBAL else "No metric varies")
                continue
            axes.set(xlabel="Contacts removed (%)", ylabel="Reliability", ylim=(0, 1.05))
            axes.set_xticks(table["removed_percent"].unique())
            axes.legend(loc="lower left")
        gallery.save(
            figure,
            "figure2_reliability" + ("" if scheme == "random" else f"_{scheme}"),
            f"Reliability under {scheme} removal: {main}",
            "Mean and standard deviation across the n patients in whom each is defined. At 1, "
            "none of a metric's variance is due to removal; at 0.5, half is.",
            table,
        )


def draw_zones(gallery: Gallery, main: MainCondition) -> list[str]:
    """Figure 3, for each zone that some patient has. Returns those zones."""
    distance, distance_tests = (
        table[table["removed_percent"] == main.percent]
        for table in (main["distance"], main["distance_tests"])
    )
    targeting, targeting_tests = main["targeting"], main["targeting_tests"]
    targeting_tests = targeting_tests[targeting_tests["quantity"] == "difference"]
    zones = [zone for zone in _ZONES if zone in {*distance["zone"], *targeting["zone"]}]
    metrics = (*NODAL, *GLOBAL)
    for zone in zones:
        figure, name, drawn = new_figure(9.5, 6.5), _ZONES[zone], {}
        top, bottom = figure.subplots(2)
        _title(
            top, f"A  Agreement against distance of the {main.percent:g}% removed from the {name}"
        )
        _title(bottom, f"B  Agreement when the {name} is spared, less that when it is removed")
        for panel, axes, table, column, tests, mean, label in (
            ("A", top, distance, "rho", distance_tests, "mean_rho", "Spearman's rho"),
            (
                "B",
                bottom,
                targeting,
                "difference",
                targeting_tests,
                "mean",
                "Difference in agreement",
            ),
        ):
            table = table[table["zone"] == zone]
            tests = tests[(tests["zone"] == zone) & (tests["patients"] == "all")]
            if table.empty:
                _absent(axes, "Needs coordinates" if panel == "A" else "The zone is too large")
                continue
            axes.axhline(0, color=GREY, linewidth=0.6, linestyle=":")
            _strips(axes, table, column, metrics)
            axes.set_ylabel(label)
            axes.margins(y=0.15)
            for test in tests.to_dict("records"):
                place = metrics.index(test["metric"])
                axes.plot([place - 0.35, place + 0.35], [test[mean]] * 2, color=BLACK)
                if pd.notna(test["p"]):
                    text = f"p = {test['p']:.2g}{' *' if test['significant'] else ''}"
                    axes.text(
                        place, 0.95, text, ha="center", size=8, transform=axes.get_xaxis_transform()
                    )
            drawn[panel] = table[["participant_id", "recording", "metric"]].assign(
                value=table[column]
            )
        gallery.save(
            figure,
            f"figure3_{name.replace(' ', '_')}",
            f"Influence of the {name}: {main}",
            f"A dot per patient, and a line at the mean. Above 0, removing the {name} or contacts "
            "near it disturbs a metric more than removing others. A star marks a two-sided t test "
            "with p below 0.05 / 8.",
            _panels(**drawn),
        )
    return zones


def _implant(axes: Axes, positions: pd.DataFrame, wins: pd.DataFrame) -> None:
    """The implant, seen along its thinnest axis, with the contacts of the confidence set shaded."""
    columns = ["x_mm", "y_mm", "z_mm"]
    columns.remove(str(positions[columns].std().fillna(0).idxmin()))
    x, y = columns
    axes.scatter(positions[x], positions[y], 14, "white", edgecolors=GREY, linewidths=0.5)
    wins = wins.merge(positions[["contact", x, y]])
    inside = wins[wins["in_set"]].iloc[::-1]
    ahead = inside.groupby("cumulative_share")["share"].transform("sum")
    steps = np.searchsorted(list(_SHADES), inside["cumulative_share"] - ahead + 1e-6)
    axes.scatter(inside[x], inside[y], 34, np.array(list(_SHADES.values()))[steps])
    top = wins[wins["top"]]
    axes.scatter(top[x], top[y], 60, "none", edgecolors=VERMILION, linewidths=1.2)
    axes.set(xlabel=f"{x[0]} (mm)", ylabel=f"{y[0]} (mm)")
    axes.set_aspect("equal", "datalim")


def _examples(row: SubFigure, main: MainCondition, metric: str, title: str) -> pd.DataFrame:
    """The patients with the smallest, the median and the largest confidence set."""
    positions, sets = main["positions"].dropna(), main["confidence_sets"]
    wins = main["confidence_contacts"]
    sets = sets[(sets["metric"] == metric) & sets["n_set"].notna()]
    sets = sets[sets["recording"].isin(positions["recording"])].sort_values("n_set", kind="stable")
    wins = wins[wins["metric"] == metric]
    row.suptitle(title, x=0.01, ha="left", size=10)
    if sets.empty:
        _absent(
            row.subplots(), "Needs coordinates" + (" and a resection" if metric == REGIONAL else "")
        )
        return wins[:0]
    chosen = sets.iloc[sorted({0, len(sets) // 2, len(sets) - 1})]
    grid = row.subplots(1, len(chosen), squeeze=False)[0]
    for axes, one in zip(grid, chosen.to_dict("records"), strict=True):
        _implant(
            axes, *(table[table["recording"] == one["recording"]] for table in (positions, wins))
        )
        axes.set_title(f"{one['participant_id']}: {one['n_set']:g} in the set", size=9)
    labels = ["70% of wins", "80%", "90%", "rest of the set", "whole network"]
    keys = [Line2D([], [], marker="o", linestyle="", color=shade) for shade in _SHADES.values()]
    keys.append(Line2D([], [], marker="o", linestyle="", color=VERMILION, markerfacecolor="none"))
    grid[-1].legend(keys, labels, loc="center left", bbox_to_anchor=(1, 0.5), fontsize=8)
    shown = positions[positions["recording"].isin(chosen["recording"])]
    return shown.merge(
        wins[["recording", "contact", "share", "cumulative_share", "in_set", "top"]], "left"
    )


def _violins(axes: Axes, draws: pd.DataFrame, whole: pd.DataFrame) -> None:
    names = whole["participant_id"].tolist()
    for name, values in draws.groupby("participant_id")["synchronizability"]:
        if np.ptp(values) > 1e-9:
            parts = axes.violinplot(
                [values.to_numpy()], [names.index(name)], widths=0.9, points=40, showextrema=False
            )
            parts["bodies"][0].set(facecolor=BLUE, alpha=0.6)  # type: ignore[index]
    places = np.arange(len(names))
    axes.hlines(whole["value"], places - 0.45, places + 0.45, BLACK, linewidth=1)
    labels = [name.removeprefix("sub-") for name in names]
    axes.set_xticks(places, labels, rotation=90, fontsize=min(8, 480 / len(names)))
    axes.set(xlim=(-1, len(names)), ylabel="Synchronizability")


def draw_confidence(gallery: Gallery, main: MainCondition) -> None:
    """Figure 4."""
    sets, intervals = main["confidence_sets"], main["intervals"]
    if intervals.empty:
        return
    level, placed = f"{100 * intervals['level'].iloc[0]:g}%", len(main["positions"].dropna()) > 0
    heights = [2.8, 2.8, 2.8, 2.8] if placed else [0.7, 0.7, 2.8, 2.8]
    figure = new_figure(10, sum(heights) + 0.4)
    rows = figure.subfigures(4, squeeze=False, height_ratios=heights)[:, 0]
    strength = _examples(rows[0], main, "strength", "A  The contact of highest strength")
    region = _examples(rows[1], main, REGIONAL, "B  The most synchronizing region")

    violins, draws = rows[2].subplots(), main["synchronizability_draws"]
    _title(violins, "C  Synchronizability across draws, and in the whole network")
    _violins(
        violins, draws, intervals[intervals["metric"] == "synchronizability"].sort_values("value")
    )

    left, right = rows[3].subplots(1, 2, width_ratios=[2, 1.2])
    sets = sets.assign(value=sets["n_set"].where(sets["metric"] != REGIONAL, sets["ratio"]))
    _strips(left, sets, "value", (*NODAL, REGIONAL))
    _strips(right, intervals, "width", GLOBAL)
    _title(left, f"D  Contacts in the {level} confidence set")
    _title(right, f"E  Width of the {level} interval")
    left.set(ylabel="Contacts", ylim=(0, None))
    right.set(ylabel="Width", ylim=(0, None))
    who = ["participant_id", "recording", "metric", "value"]
    gallery.save(
        figure,
        "figure4_confidence",
        f"Confidence with {main.percent:g}% removed: {main}",
        "A and B show the patients with the smallest, median and largest set. Darker contacts win "
        "more draws, and rings mark the winner in the whole network. In D, control centrality is "
        "won by its minimum, and the regional set is divided by the size of a region.",
        _panels(
            A=strength,
            B=region,
            C=draws[who[:2]].assign(metric="synchronizability", value=draws["synchronizability"]),
            D=sets[who],
            E=intervals.assign(value=intervals["width"])[who],
        ),
    )
