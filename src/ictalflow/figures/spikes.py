"""The figures of spike-associated networks."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ictalflow.analyses.spikes.example import Example
from ictalflow.analyses.spikes.selection import USED
from ictalflow.figures import style
from ictalflow.figures.style import Gallery, new_figure
from ictalflow.results.outflow import VERY_HIGH_Z

_OUTCOMES = {True: ("Seizure-free", style.SUCCESS), False: ("Seizures persist", style.FAILURE)}
_LIGHT = "#C4C4C4"
_GOLDEN = (5**0.5 - 1) / 2


def _sources(table: pd.DataFrame) -> str:
    counts = table.drop_duplicates("participant_id").spike_source.value_counts().sort_index()
    return "spikes " + ", ".join(f"{source} in {count}" for source, count in counts.items())


def draw_example(
    gallery: Gallery, recording: str, example: Example, events: pd.DataFrame, epoch_s: float
) -> None:
    """Figure 1: a spike in its surroundings, with the epochs that were taken."""
    time_s, rows = example.time_s, np.arange(len(example.contacts))
    values = example.microvolts - np.median(example.microvolts, axis=1, keepdims=True)
    spacing = float(f"{max(0.6 * np.ptp(values, axis=1).max(), 1e-6):.1g}")
    lines = rows[:, None] - values / spacing
    figure = new_figure(7.5, 1.6 + 0.2 * len(rows))
    axes = figure.subplots()
    axes.plot(time_s, lines.T, color=style.BLACK, linewidth=0.5)
    if example.detected.any():
        contacts, samples = example.detected.nonzero()
        look: dict[str, Any] = {
            "markersize": 3.5,
            "color": style.VERMILION,
            "label": "detected peak",
        }
        axes.plot(time_s[samples], contacts, "o", **look)
    shown = events[events.onset.between(time_s[0], time_s[-1])]
    for used, colour, label in ((True, style.BLUE, "epoch"), (False, style.GREY, "spike not used")):
        for count, onset_s in enumerate(shown.onset[(shown.selection == USED) == used]):
            axes.axvline(onset_s, color=colour, linestyle="--", linewidth=0.8)
            look = {"color": colour, "alpha": 0.15, "label": None if count else label}
            axes.axvspan(onset_s, onset_s + epoch_s, linewidth=0, **look)
    axes.set_yticks(rows, example.contacts, fontsize=7)
    axes.set(xlim=(time_s[0], time_s[-1]), xlabel=f"Time (s); traces lie {spacing:g} \u00b5V apart")
    axes.invert_yaxis()
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside lower center", ncols=3)
    gallery.save(
        figure,
        f"figure1_{recording}",
        f"{recording}: {events.spike_source.iloc[0]} spikes",
        "The contacts on which one spike is largest, positive upwards. A dashed line is a spike's "
        "onset. Detected spikes are shown in the detector's reference.",
        shown,
    )


def _draw_contacts(axes: Axes, contacts: pd.DataFrame) -> None:
    positive = contacts[contacts.outflow_z > 0]
    offsets = 0.7 * (np.arange(len(positive)) * _GOLDEN % 1 - 0.5)
    x = offsets + ~positive.success.to_numpy(bool)
    for resected, colour, label in ((False, _LIGHT, "not resected"), (True, "k", "resected")):
        own = positive.resected.to_numpy(bool) == resected
        axes.scatter(x[own], positive.outflow_z[own], 12, colour, linewidths=0, label=label)
    top = max(positive.outflow_z.max(), VERY_HIGH_Z) + 0.3
    axes.bar(0.5, top - VERY_HIGH_Z, 1.9, VERY_HIGH_Z, fill=False, label="very high outflow")
    counts = contacts.groupby("success").participant_id.nunique()
    names = [f"{name}\n(n = {counts.get(key, 0)})" for key, (name, _) in _OUTCOMES.items()]
    axes.set_xticks([0, 1], names)
    axes.set(ylabel="Outflow (z)", ylim=(0, top * 1.15), title="A. Contacts with net outflow")
    axes.legend(loc="upper center", ncols=3, fontsize=7, columnspacing=1, handletextpad=0.3)


def draw_outflow(gallery: Gallery, contacts: pd.DataFrame, scan: pd.DataFrame) -> None:
    """Figure 2: every contact's outflow by outcome, and predictive values against threshold."""
    figure = new_figure(8.5, 4)
    left, right = figure.subplots(1, 2)
    _draw_contacts(left, contacts)
    right.plot(scan.threshold_z, scan.ppv, ".-", color="k", label="resected (PPV)")
    right.plot(
        scan.threshold_z, 1 - scan.npv, ".-", color="#999999", label="not resected (1 - NPV)"
    )
    rate = contacts.drop_duplicates("participant_id").success.mean()
    right.axhline(rate, color=style.GREY, linestyle=":", label="all patients")
    right.set(xlabel="Outflow threshold (z)", ylabel="Share seizure-free", ylim=(-0.03, 1.18))
    right.set(yticks=np.linspace(0, 1, 6), title="B. Contacts at or above a threshold")
    right.legend(loc="upper center", ncols=3, fontsize=7, columnspacing=1, handletextpad=0.3)
    gallery.save(
        figure,
        "figure2_outflow",
        f"Outflow, resection and outcome; {_sources(contacts)}",
        "A: contacts with a positive z-score, by the patient's outcome. B: the share of contacts "
        "that belong to seizure-free patients, among those resected and those not. Few contacts "
        "pass the highest thresholds; the table gives the counts.",
        pd.concat([contacts.assign(panel="A"), scan.assign(panel="B")]),
    )


def draw_patients(gallery: Gallery, patients: pd.DataFrame) -> None:
    """Figure 3: each patient's very high outflow contacts, resected and not."""
    table = patients.assign(difference=patients.very_high_resected - patients.very_high_unresected)
    table = table.sort_values(["difference", "participant_id"], ascending=[False, True])
    x = np.arange(len(table))
    figure = new_figure(max(7, 1.5 + 0.16 * len(table)), 4)
    axes = figure.subplots()
    axes.use_sticky_edges = False
    total = table.very_high_resected + table.very_high_unresected
    axes.bar(x, total, 0.8, -table.very_high_unresected, color=_LIGHT, label="Very high contacts")
    for success, (name, colour) in _OUTCOMES.items():
        own = table.success.to_numpy(bool) == success
        if own.any():
            axes.bar(x[own], table.difference[own], 0.45, color=colour, label=name)
        # A difference of 0 has no bar to show the outcome.
        level = x[own & (table.difference == 0).to_numpy()]
        axes.plot(level, 0 * level, "s", color=colour, markersize=5, zorder=3)
    axes.axhline(0, color="k", linewidth=0.8)
    axes.set_xticks(x, table.participant_id, rotation=90, fontsize=7)
    axes.set_ylabel("Contacts not resected (-) and resected (+)")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    figure.legend(loc="outside lower center", ncols=3)
    columns = ["participant_id", "success", "very_high_resected", "very_high_unresected"]
    gallery.save(
        figure,
        "figure3_patients",
        f"Resection of very high outflow; {_sources(table)}",
        "Grey bars count a patient's very high outflow contacts that were resected (up) and not "
        "(down). Coloured bars are the difference, by outcome.",
        table[[*columns, "difference", "spike_source"]],
    )
