"""Panels that several figures share. Each returns the rows that it draws."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ictalflow.figures.interictal.tables import Tables
from ictalflow.figures.style import BLACK, BLUE, FAILURE, GREY, ONSET_ZONE, SUCCESS

DRS = "D_RS"
COVERAGE_LABEL = "Fewest removed and spared contacts"
BASELINE_WORDS = {
    "raw": "raw",
    "pooled": "normalised",
    "left_out": "normalised, patient left out",
    "saved": "normalised, saved baseline",
}


def say(axes: Axes, words: str) -> None:
    """Fill a panel that the data do not allow with the reason."""
    axes.text(0.5, 0.5, words, ha="center", va="center", color=GREY, transform=axes.transAxes)
    axes.set_axis_off()


def _flattened(mm: np.ndarray) -> np.ndarray:
    """Positions in the plane that spreads them most."""
    centred = mm - mm.mean(axis=0)
    return np.asarray(centred @ np.linalg.eigh(centred.T @ centred)[1][:, :0:-1])


def contact_map(axes: Axes, contacts: pd.DataFrame, strength: bool = True) -> pd.DataFrame:
    """Contacts in space, with the removed ones in red and, optionally, strength as colour."""
    placed = contacts.dropna(subset=["x", "strength"])
    if placed.empty:
        say(axes, "No coordinates")
        return placed
    across, up = _flattened(placed[["x", "y", "z"]].to_numpy(float)).T
    removed = placed["removed"].eq(True).to_numpy(bool)
    if strength:
        dots = axes.scatter(across, up, 22, placed["strength"], cmap="viridis", linewidths=0)
        axes.scatter(across[removed], up[removed], 44, "none", edgecolors=ONSET_ZONE)
        axes.figure.colorbar(dots, ax=axes, label="Node strength", shrink=0.8)
    else:
        axes.scatter(across, up, 18, np.where(removed, ONSET_ZONE, BLACK), linewidths=0)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_visible(False)
    return placed


def drs_by_outcome(axes: Axes, patients: pd.DataFrame) -> pd.DataFrame:
    """A dot per patient, and each group's median."""
    outcome = patients["success"]
    groups = [("Good", outcome.eq(True), SUCCESS), ("Poor", outcome.eq(False), FAILURE)]
    groups += [("Unknown", outcome.isna(), GREY)] if outcome.isna().any() else []
    for place, (_, chosen, colour) in enumerate(groups):
        values = np.sort(patients["drs"][chosen].to_numpy(float))
        # Steps of the golden ratio keep neighbouring values apart.
        spread = (0.5 + 0.618 * np.arange(len(values))) % 1 - 0.5
        axes.scatter(place + 0.4 * spread, values, 14, colour, linewidths=0)
        if len(values):
            axes.hlines(np.median(values), place - 0.3, place + 0.3, BLACK)
    axes.axhline(0.5, color=GREY, linewidth=0.6, linestyle=":")
    axes.set_xticks(range(len(groups)), [f"{name}\nn = {rows.sum()}" for name, rows, _ in groups])
    axes.set(xlim=(-0.6, len(groups) - 0.4), ylim=(-0.03, 1.03), ylabel=DRS)
    return patients


def roc(axes: Axes, tables: Tables, baseline: str, min_contacts: int) -> pd.DataFrame:
    """The ROC curve for poor outcome, with its area, interval and test."""
    points = tables.rows("roc", baseline=baseline, min_contacts=min_contacts)
    if points.empty:
        say(axes, "An AUC needs good\nand poor outcomes")
        return points
    summary = tables.rows("coverage", baseline=baseline, min_contacts=min_contacts)
    row = summary.iloc[0]
    interval = f" ({row.ci_low:.2f} to {row.ci_high:.2f})" if pd.notna(row.ci_low) else ""
    axes.plot([0, 1], [0, 1], color=GREY, linewidth=0.6, linestyle=":")
    axes.plot(points["false_positive_rate"], points["true_positive_rate"], color=BLUE)
    axes.set_title(f"AUC {row.auc:.2f}{interval}\np = {row.p_rank_sum:.2g}, n = {row.n_patients}")
    axes.set(xlabel="False positive rate", ylabel="True positive rate")
    return pd.concat([summary, points])


def auc_axis(axes: Axes) -> None:
    """The full range of an AUC, with chance marked."""
    axes.axhline(0.5, color=GREY, linewidth=0.6, linestyle=":")
    axes.set(ylim=(-0.03, 1.03), ylabel="Outcome AUC")


def coverage_curve(axes: Axes, tables: Tables) -> pd.DataFrame:
    """The AUC of whole recordings against coverage, with its interval; hollow where it has none."""
    scan = tables.rows("coverage")
    coverage, low, high = (scan[c].to_numpy(float) for c in ("min_contacts", "ci_low", "ci_high"))
    axes.fill_between(coverage, low, high, color=BLUE, alpha=0.15, linewidth=0)
    axes.plot(coverage, scan["auc"], ".-", color=BLUE, label="Whole first recording", zorder=3)
    unsure = np.isnan(low)
    axes.plot(coverage[unsure], scan["auc"][unsure], "o", c=BLUE, mfc="white", ms=4, zorder=4)
    auc_axis(axes)
    axes.set(xlim=(0, len(scan) + 1), xlabel=COVERAGE_LABEL)
    return scan


def letter(axes: Axes, panel: str) -> None:
    """Name a panel as the publication does."""
    axes.annotate(
        panel, (0, 1), (-26, 8), xycoords="axes fraction", textcoords="offset points", weight="bold"
    )
