"""Figures 3-9 and 3-10: each feature's held-out scores."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ictalflow.figures.style import BLUE, GREEN, GREY, PURPLE, VERMILION, Gallery, new_figure

Tables = Mapping[str, pd.DataFrame]
_CURVES = {
    "roc": ("a  ROC", "False positive rate", "True positive rate", "auc", "AUC"),
    "precision_recall": ("b  Precision-recall", "Recall", "Precision", "average_precision", "AP"),
    "calibration": (
        "d  Calibration",
        "Predicted probability",
        "Share of successes",
        "brier",
        "Brier",
    ),
}


def _by_seizure(tables: Tables) -> pd.DataFrame:
    summary = tables["summary"]
    return summary[summary["level"] == "seizure"].set_index(["metric", "feature"]).sort_index()


def _ranked(tables: Tables) -> list[str]:
    return list(_by_seizure(tables).loc["auc", "mean"].sort_values(ascending=False).index)


def draw_effects(
    axes: Axes, effects: pd.DataFrame, rows: Sequence[float], colours: Sequence[str]
) -> None:
    """Cohen's d with its interval, a row each."""
    axes.hlines(rows, effects["d_low"], effects["d_high"], colours, linewidth=1.2)
    axes.scatter(effects["cohens_d"], rows, 14, colours, zorder=3)
    axes.axvline(0, color=GREY, linewidth=0.6, linestyle=":")


def draw_comparison(gallery: Gallery, tables: Tables, focus: str) -> None:
    """AUC, average precision, effect size and p-value of every feature."""
    features, scores = _ranked(tables), tables["scores"]
    rows = np.arange(len(features))
    colours = [VERMILION if name == focus else BLUE for name in features]
    figure = new_figure(13, 0.27 * len(features) + 2)
    panels = figure.subplots(1, 4, sharey=True)
    titles = {"auc": "a  AUC", "average_precision": "b  Average precision"}
    for axes, (metric, title) in zip(panels, titles.items(), strict=False):
        values = [scores.loc[scores["feature"] == name, metric].dropna() for name in features]
        axes.boxplot(
            values,
            positions=rows,
            orientation="horizontal",
            widths=0.6,
            showfliers=False,
            medianprops={"color": "black"},
        )
        for row, own in enumerate(values):
            axes.scatter(own, np.full(len(own), row), 9, colours[row], alpha=0.7, zorder=3)
        axes.set(title=title, xlabel="Held-out seizures of each split")
    panels[0].axvline(0.5, color=GREY, linewidth=0.6, linestyle=":")
    separation = tables["separation"].set_index(["level", "feature"])
    patients, seizures = (
        separation.loc[level].reindex(features) for level in ("patient", "seizure")
    )
    draw_effects(panels[2], patients, list(rows), colours)
    pooled = {"s": 22, "c": "black", "marker": "x", "linewidths": 0.8}
    panels[2].scatter(seizures["cohens_d"], rows, **pooled)
    panels[2].set(title="c  Success against failure", xlabel="Cohen's d of the probabilities")
    digits = [-np.log10(own["p_mann_whitney_holm"].clip(1e-300)) for own in (patients, seizures)]
    panels[3].scatter(digits[0], rows, 14, colours, label="Patients")
    panels[3].scatter(digits[1], rows, label="Pooled seizures", **pooled)
    panels[3].axvline(-np.log10(0.05), color=GREY, linewidth=0.6, linestyle=":")
    panels[3].set_xscale("symlog", linthresh=1)
    panels[3].set(title="d  Mann-Whitney test", xlabel="\u2212log10 p, after Holm's correction")
    panels[3].set_xlim(left=-0.1)
    panels[3].xaxis.set_major_formatter("{x:g}")
    panels[0].set_yticks(rows, features)
    panels[0].set_ylim(len(features) - 0.4, -0.6)
    figure.legend(loc="outside lower right", ncols=2)
    gallery.save(
        figure,
        "figure3-9_comparison",
        "Prediction of surgical outcome by each feature",
        f"Features in order of mean AUC, with {focus} in orange. (a, b) A dot per split. (c, d) "
        "Dots compare patients, each by their mean held-out probability, with a 95% bootstrap "
        "interval. Crosses pool seizures over splits, as the thesis does, which counts a patient "
        "many times and so overstates significance.",
        pd.concat([scores, tables["separation"]]),
    )


def _draw_pairs(axes: Axes, tables: Tables, focus: str, rival: str) -> pd.DataFrame:
    wide = tables["scores"].pivot(index="split", columns="feature", values="auc")[[focus, rival]]
    axes.plot([0, 1], wide.to_numpy().T, "o-", color=GREY, markersize=3, linewidth=0.8)
    test = tables["paired_tests"].set_index(["metric", "feature"]).loc[("auc", rival)]
    effect = f"d = {test.cohens_d:.2f} ({test.d_low:.2f} to {test.d_high:.2f})"
    said = f"{effect}, Wilcoxon p = {test.p_wilcoxon:.2g}".replace("nan", "n/a")
    axes.set_xticks([0, 1], [focus, rival])
    axes.set(title="c  The same splits", xlabel=said, ylabel="AUC", xlim=(-0.4, 1.4))
    pairs = wide.melt(ignore_index=False, value_name="y").reset_index(names="x")
    return pairs.assign(curve="auc_by_split")


def draw_curves(gallery: Gallery, tables: Tables, focus: str) -> None:
    """Curves of the focus and of the three best of the others."""
    rivals = [name for name in _ranked(tables) if name != focus][:3]
    curves, summary = tables["curves"], _by_seizure(tables)
    drawn = curves[curves["feature"].isin([focus, *rivals])]
    figure = new_figure(10, 9)
    roc, recall, paired, calibration = figure.subplots(2, 2).flat
    for axes, (name, labels) in zip((roc, recall, calibration), _CURVES.items(), strict=True):
        title, x_label, y_label, metric, short = labels
        for feature, colour in zip(
            [focus, *rivals], (VERMILION, BLUE, GREEN, PURPLE), strict=False
        ):
            own = drawn[(drawn["feature"] == feature) & (drawn["curve"] == name)]
            score = summary.loc[(metric, feature)]
            label = f"{feature}: {short} {score['mean']:.3f} \u00b1 {score['sd']:.3f}"
            axes.plot(own.x, own.y, ".-" if axes is calibration else "-", color=colour, label=label)
            if feature == focus:
                band = (own.y - own.sd).clip(0, 1), (own.y + own.sd).clip(0, 1)
                axes.fill_between(own.x, *band, color=colour, alpha=0.15, linewidth=0)
        if axes is not recall:
            axes.plot([0, 1], [0, 1], ":", color=GREY, linewidth=0.8)
        axes.set(
            title=title, xlabel=x_label, ylabel=y_label, xlim=(-0.02, 1.02), ylim=(-0.02, 1.02)
        )
        axes.legend(loc="upper left" if axes is calibration else "lower right", fontsize=7.5)
    if rivals:
        drawn = pd.concat([drawn, _draw_pairs(paired, tables, focus, rivals[0])])
    else:
        paired.set_axis_off()
    gallery.save(
        figure,
        "figure3-10_curves",
        "Held-out discrimination and calibration",
        f"Means over splits for {focus} and the best of the other features; shading and \u00b1 are "
        "the standard deviation over splits. (c) pairs the AUCs by split. Splits share patients, "
        "so its test is optimistic; summary.tsv has an interval that resamples patients.",
        drawn,
    )
