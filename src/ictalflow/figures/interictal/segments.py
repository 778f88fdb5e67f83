"""Figure 4: the same analysis on shorter segments and on other recordings."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ictalflow.figures.interictal import panels
from ictalflow.figures.interictal.tables import Tables, stacked
from ictalflow.figures.style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, new_figure

Drawn = list[tuple[str, pd.DataFrame]]
_SHOWN_LENGTHS_S = (10, 60)
_LATER_COLOURS = (PURPLE, GREEN, ORANGE)


def _duration(seconds: float) -> str:
    for size, unit in ((3600, "h"), (60, "min")):
        if seconds % size == 0:
            return f"{seconds / size:g} {unit}"
    return f"{seconds:g} s"


def _count(patients: pd.Series) -> str:
    low, high = patients.min(), patients.max()
    return f"{low}" if low == high else f"{low}-{high}"


def _columns(axes: Axes, groups: dict[str, pd.Series], limits: tuple[float, float]) -> None:
    """A column of dots per group, with a bar at its mean."""
    for place, values in enumerate(groups.values()):
        spread = np.linspace(-0.2, 0.2, len(values) + 2)[1:-1]
        axes.scatter(place + spread, values, 8, GREY, linewidths=0)
        axes.hlines(values.mean(), place - 0.35, place + 0.35, BLUE, linewidth=2)
    axes.set_xticks(range(len(groups)), list(groups), fontsize=7)
    axes.set(xlim=(-0.6, len(groups) - 0.4), ylim=limits)


def _lengths(row: list[Axes], tables: Tables) -> Drawn:
    scans = tables.rows("segment_auc", unit="segment")
    if scans["auc"].isna().all():
        for axes in row:
            panels.say(axes, "A segment's AUC needs signal,\nand good and poor outcomes")
        return []
    drawn, lengths = [], scans["length_s"].unique()
    for axes, wanted in zip(row[:2], _SHOWN_LENGTHS_S, strict=True):
        length = lengths[np.abs(np.log(lengths / wanted)).argmin()]
        own = scans[scans["length_s"] == length]
        for _, scan in own.groupby("segment"):
            axes.plot(scan["min_contacts"], scan["auc"], color=SKY, linewidth=0.6)
        drawn += [("A", panels.coverage_curve(axes, tables)), ("A", own)]
        axes.set_title(f"{own['segment'].nunique()} \u00d7 {_duration(length)}")
    for axes, coverage in zip(row[2:], (1, tables.shown_coverage), strict=True):
        axes.set_title(f"At least {coverage} removed and spared")
        own = scans[scans["min_contacts"] == coverage].dropna(subset="auc")
        if own.empty:
            panels.say(axes, "Too few patients")
            continue
        whole = tables.rows("coverage", min_contacts=coverage)
        axes.axhspan(*whole[["ci_low", "ci_high"]].iloc[0], color=BLUE, alpha=0.15, linewidth=0)
        axes.axhline(whole["auc"].iloc[0], color=BLUE, linewidth=0.8)
        groups = {
            f"{_duration(length)}\n{_count(rows['n_patients'])}": rows["auc"]
            for length, rows in own.groupby("length_s")
        }
        _columns(axes, groups, (0, 1))
        panels.auc_axis(axes)
        axes.set_xlabel("Segment length, and patients")
        drawn += [("B", whole), ("B", own)]
    return drawn


def _strengths(row: list[Axes], tables: Tables) -> Drawn:
    repeated = set(tables.rows("agreement", unit="recording")["participant_id"])
    patients = [name for name in tables.patients()["participant_id"] if name in repeated]
    drawn = []
    for axes in row[len(patients) :]:
        panels.say(axes, "No further patient\nhas two recordings")
    for axes, patient in zip(row, patients, strict=False):
        contacts = tables.rows("strength", participant_id=patient)
        places = {name: place for place, name in enumerate(contacts["contact"].unique(), 1)}
        recordings = contacts.groupby("recording", sort=False)
        for number, ((_, own), colour) in enumerate(
            zip(recordings, (BLUE, *_LATER_COLOURS), strict=False), 1
        ):
            own = own.assign(place=own["contact"].map(places)).sort_values("place")
            axes.plot(own["place"], own["strength"], c=colour, lw=0.8, label=f"Recording {number}")
            drawn.append(("C", own))
        removed = contacts["contact"][contacts["removed"].eq(True)].map(places).unique()
        axes.plot(
            removed, [0.02] * len(removed), "|", c=BLACK, transform=axes.get_xaxis_transform()
        )
        axes.set(title=patient, xlabel="Contact (ticks: removed)", ylabel="Node strength")
        axes.legend(fontsize=7)
    return drawn


def _recordings(axes: Axes, tables: Tables) -> Drawn:
    scans = tables.rows("segment_auc", unit="recording")
    later = scans[scans["segment"] > 1]
    if later["auc"].isna().all():
        panels.say(axes, "This needs second recordings\nof good and poor outcomes")
        return []
    drawn = [("D", panels.coverage_curve(axes, tables))]
    for (number, scan), colour in zip(later.groupby("segment"), _LATER_COLOURS, strict=False):
        label = f"Recording {number}, up to {scan['n_patients'].max()} patients"
        axes.plot(scan["min_contacts"], scan["auc"], color=colour, label=label)
        drawn.append(("D", scan))
    axes.legend(fontsize=7, loc="lower left")
    return drawn


def _agreement(axes: Axes, tables: Tables) -> Drawn:
    table = tables.rows("agreement")
    groups = {
        f"{'Whole' if pd.isna(length) else _duration(length)}\n{len(rows)}": rows["correlation"]
        for length, rows in table.groupby("length_s", dropna=False)
    }
    _columns(axes, groups, (min(0.0, table["correlation"].min() - 0.03), 1.03))
    axes.set(xlabel="Segment length, and patients", ylabel="Correlation of node strength")
    return [("E", table)]


def draw_segments(tables: Tables) -> None:
    """Figure 4, if some patient has two segments or recordings."""
    if tables.rows("agreement").empty:
        return
    figure = new_figure(14, 6.4)
    upper, lower = map(list, figure.subplots(2, 4))
    drawn = _lengths(upper, tables) + _strengths(lower[:2], tables)
    drawn += _recordings(lower[2], tables) + _agreement(lower[3], tables)
    for axes, panel in zip([*upper[::2], lower[0], *lower[2:]], "ABCDE", strict=True):
        panels.letter(axes, panel)
    tables.gallery.save(
        figure,
        f"figure4_segments{tables.suffix}",
        f"Time and outcome, {tables.network}, {panels.BASELINE_WORDS[tables.baseline]}",
        "A: the coverage scan of each segment (thin), over that of whole recordings with its 95% "
        "interval. B: each segment's AUC by length, with means, over the same. C: node strength "
        "in each recording of the two best-covered patients. D: the scan of later recordings. "
        "E: each patient's mean correlation between segments, and between whole recordings.",
        stacked(drawn),
    )
