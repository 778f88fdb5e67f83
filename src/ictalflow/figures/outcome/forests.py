"""Figures 3-11, 3-12 and 3-14b, and the checks beyond the thesis."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D

from ictalflow.figures.outcome.scores import draw_effects
from ictalflow.figures.style import BLUE, FAILURE, GREY, SUCCESS, VERMILION, Gallery, new_figure

Tables = Mapping[str, pd.DataFrame]
_COVARIATES = {
    "complexity": "Clinical complexity",
    "engel": "Engel class",
    "ilae": "ILAE class",
    "site": "Site",
    "sex": "Sex",
    "hand": "Handedness",
    "age": "Age (years)",
    "onset_age": "Age at onset (years)",
}


def _draw_covariates(gallery: Gallery, table: pd.DataFrame, focus: str) -> None:
    names = [name for name in _COVARIATES if name in set(table["covariate"])]
    rows = math.ceil(len(names) / 4)
    figure = new_figure(max(3.2 * min(len(names), 4), 6), 3 * rows + 0.6)
    for index, name in enumerate(names):
        axes = figure.add_subplot(rows, min(len(names), 4), index + 1)
        groups = dict(iter(table[table["covariate"] == name].groupby("group")))
        axes.boxplot(
            [own["probability"] for own in groups.values()],
            tick_labels=[f"{group}\nn={len(own)}" for group, own in groups.items()],
            widths=0.6,
            showfliers=False,
            medianprops={"color": "black"},
        )
        for place, own in enumerate(groups.values(), 1):
            spread = np.linspace(-0.25, 0.25, len(own) + 2)[1:-1]
            colours = np.where(own["success"], SUCCESS, FAILURE)
            axes.scatter(place + spread, own["probability"], 10, colours, zorder=3)
        axes.tick_params(axis="x", labelsize=7.5)
        axes.set(title=_COVARIATES[name], ylim=(-0.03, 1.03))
        axes.set_ylabel("" if index % 4 else "Probability of success")
    keys = [Line2D([], [], marker="o", linestyle="", color=one) for one in (SUCCESS, FAILURE)]
    figure.legend(keys, ["Success", "Failure"], loc="outside lower center", ncols=2)
    caption = "A dot is a patient's mean held-out probability. Tests are in covariate_tests.tsv."
    title = f"Predictions from {focus}, by clinical group"
    gallery.save(figure, "figure3-11_covariates", title, caption, table)


def _draw_importance(gallery: Gallery, table: pd.DataFrame, focus: str) -> None:
    figure = new_figure(12, 4.8)
    titles = {"auc_lost": "Mean over splits", "sd": "Standard deviation over splits"}
    for axes, (column, title) in zip(figure.subplots(1, 2), titles.items(), strict=True):
        grid = table.pivot(index="row", columns="column", values=column)
        limit = float(np.abs(grid.to_numpy()).max()) or 1e-3
        colours, low = ("RdBu_r", -limit) if column == "auc_lost" else ("Greys", 0.0)
        image = axes.imshow(grid, colours, aspect="auto", vmin=low, vmax=limit)
        figure.colorbar(image, ax=axes, label="AUC lost")
        deciles = [f"{zone} {10 * n}%" for zone in ("Onset zone", "Rest") for n in range(1, 11)]
        labels = deciles if len(grid) == len(deciles) else [f"Row {row}" for row in grid.index]
        axes.set_yticks(range(len(grid)), labels, fontsize=7.5)
        every = math.ceil(grid.shape[1] / 12)
        axes.set_xticks(range(grid.shape[1])[::every], grid.columns[::every])
        axes.set(title=title, xlabel="First column of the input that is shuffled")
        if not grid.to_numpy().any():
            axes.text(0.5, 0.5, "Zero everywhere", transform=axes.transAxes, ha="center")
    gallery.save(
        figure,
        "figure3-12_importance",
        f"Permutation importance for {focus}",
        "The held-out AUC that is lost when a run of columns in one row is shuffled among "
        "seizures. With the default window, the onset lies at column 80. Parts that carry the same "
        "information mask each other.",
        table,
    )


def _draw_interpretability(gallery: Gallery, tests: pd.DataFrame, focus: str) -> None:
    ranked = tests.sort_values("cohens_d", ascending=False)
    figure = new_figure(7, 0.27 * len(ranked) + 1.6)
    axes, rows = figure.subplots(), range(len(ranked))
    colours = [VERMILION if name == focus else BLUE for name in ranked["feature"]]
    draw_effects(axes, ranked, rows, colours)
    axes.set_yticks(rows, ranked["feature"])
    axes.set(xlabel="Cohen's d, success against failure", ylim=(len(ranked) - 0.4, -0.6))
    gallery.save(
        figure,
        "figure3-14b_interpretability",
        "Interpretability ratio",
        "A patient's ratio is the top two deciles of the onset zone over those of the other "
        "contacts. Lines are 95% bootstrap intervals over patients.",
        ranked,
    )


def _draw_null(gallery: Gallery, null: pd.DataFrame, test: pd.Series) -> None:
    figure = new_figure(6, 3.5)
    axes = figure.subplots()
    shuffled = null.loc[null["permutation"] > 0, "auc"]
    axes.hist(shuffled, list(np.linspace(0, 1, 41)), color=GREY, label="Shuffled outcomes")
    axes.axvline(test["auc"], color=VERMILION, label=f"True outcomes, p = {test['p']:.2g}")
    axes.set(xlabel="Mean held-out AUC", ylabel="Permutations")
    figure.legend(loc="outside lower center", ncols=2)
    gallery.save(
        figure,
        "permutation_null",
        f"Chance level of {test['feature']}",
        "The whole cross-validation, repeated with outcomes shuffled among patients. Both sides "
        "use outcome.permutation_trees, so the true AUC may differ from that in scores.tsv.",
        null,
    )


def _draw_sites(gallery: Gallery, sites: pd.DataFrame, focus: str) -> None:
    figure = new_figure(8, 0.35 * len(sites) + 1.5)
    left, right = figure.subplots(1, 2, sharey=True)
    for axes, metric, label in ((left, "auc", "AUC"), (right, "brier", "Brier score")):
        axes.scatter(sites[metric], range(len(sites)), color=BLUE)
        axes.set(xlabel=label, xlim=(-0.02, 1.02), ylim=(len(sites) - 0.4, -0.6))
    left.axvline(0.5, color=GREY, linewidth=0.6, linestyle=":")
    names = [f"{s.site} ({s.n_successes} of {s.n_patients} succeed)" for s in sites.itertuples()]
    left.set_yticks(range(len(sites)), names)
    caption = "Each site is scored by a forest of the others. A site with one outcome has no AUC."
    gallery.save(figure, "sites", f"Leaving one site out, for {focus}", caption, sites)


def draw_all(gallery: Gallery, tables: Tables, focus: str) -> None:
    """Each of these figures whose table has rows."""
    drawings = {
        "covariates": _draw_covariates,
        "importance": _draw_importance,
        "interpretability_tests": _draw_interpretability,
        "site_scores": _draw_sites,
    }
    for name, draw in drawings.items():
        if len(tables.get(name, ())):
            draw(gallery, tables[name], focus)
    if "null" in tables:
        _draw_null(gallery, tables["null"], tables["null_test"].iloc[0])
