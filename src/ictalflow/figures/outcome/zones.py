"""Figures 3-4 to 3-6, of the onset zone against the rest, and 3-13, against band power."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ictalflow.figures.style import BLUE, ONSET_ZONE, Gallery, new_figure

Tables = Mapping[str, pd.DataFrame]
_ZONES = {"rest": ("Other contacts", BLUE), "soz": ("Onset zone", ONSET_ZONE)}
_MOST_SEIZURES = 6


def _add_key(figure: Figure) -> None:
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)


def _draw_course(axes: Axes, course: pd.DataFrame, time: str) -> None:
    for zone, (label, colour) in _ZONES.items():
        own = course[course["zone"] == zone]
        band = own["mean"] - own["sem"], own["mean"] + own["sem"]
        axes.fill_between(own[time], *band, color=colour, alpha=0.25, linewidth=0)
        axes.plot(own[time], own["mean"], color=colour, label=label, linewidth=1)
    axes.axvline(0, color="black", linestyle="--", linewidth=0.8)
    axes.set(ylim=(0, 1), ylabel="Fragility")


def _draw_distributions(gallery: Gallery, table: pd.DataFrame, tests: pd.DataFrame) -> None:
    figure = new_figure(max(4.2 * len(tests), 6), 3.8)
    panels = figure.subplots(1, len(tests), sharey=True, squeeze=False)[0]
    for axes, test in zip(panels, tests.itertuples(), strict=True):
        for zone, (label, colour) in _ZONES.items():
            own = table[(table["outcome"] == test.outcome) & (table["zone"] == zone)]
            edges = [*own["low"], own["high"].iloc[-1]]
            axes.stairs(own["share"], edges, fill=True, color=colour, alpha=0.5, label=label)
        title = f"Outcome: {test.outcome} (n = {test.n_patients})\np = {test.p_patients:.2g}"
        axes.set(title=title, xlabel="Fragility")
    panels[0].set_ylabel("Share of values")
    _add_key(figure)
    gallery.save(
        figure,
        "figure3-4_distributions",
        "Fragility around onset, pooled over patients",
        "Each patient gives 500 values of each zone, drawn from the forest's window. p is "
        "Wilcoxon's one-sided test of the patients' means; zone_tests.tsv also has the thesis's "
        "test of the pooled values.",
        table,
    )


def _draw_patients(gallery: Gallery, table: pd.DataFrame, outcomes: pd.Series) -> None:
    patients = {
        name: list(own.groupby(["recording", "seizure"]))[:_MOST_SEIZURES]
        for name, own in table.groupby("participant_id", sort=False)
    }
    columns = max(map(len, patients.values()))
    figure = new_figure(max(3.4 * columns, 6), 2.3 * len(patients) + 0.8)
    for row, (name, seizures) in enumerate(patients.items()):
        for column, (_, course) in enumerate(seizures):
            axes = figure.add_subplot(len(patients), columns, row * columns + column + 1)
            _draw_course(axes, course, "time_s")
            title = f"{name} ({outcomes[name]}), seizure {column + 1}"
            axes.set(title=title, xlabel="Time from onset (s)")
    _add_key(figure)
    gallery.save(
        figure,
        "figure3-5_patients",
        "Onset zone against the rest, by seizure",
        "Mean and standard error over contacts, from 5 s before onset to a fifth of the seizure, "
        f"for up to {_MOST_SEIZURES} seizures of each example.",
        table,
    )


def _draw_sites(gallery: Gallery, table: pd.DataFrame) -> None:
    sites, outcomes = (list(table[name].unique()) for name in ("site", "outcome"))
    figure = new_figure(max(4.5 * len(outcomes), 6), 2.3 * len(sites) + 0.8)
    for (site, outcome), course in table.groupby(["site", "outcome"]):
        place = sites.index(site) * len(outcomes) + outcomes.index(outcome) + 1
        axes = figure.add_subplot(len(sites), len(outcomes), place)
        _draw_course(axes, course, "column")
        axes.set_xticks([0, 25, 50, 75, 100])
        title = f"Site {site}, outcome: {outcome} (n = {course['n'].max()})"
        axes.set(title=title, xlabel="Percent of the seizure")
    _add_key(figure)
    gallery.save(
        figure,
        "figure3-6_sites",
        "Onset zone against the rest, by site",
        "Mean and standard error over patients. Each seizure with a marked offset is stretched to "
        "100 columns. The forest's window before onset, 10 s by default, lies left of the line.",
        table,
    )


def _draw_power(gallery: Gallery, points: pd.DataFrame, correlations: pd.DataFrame) -> None:
    patients, bands = (list(points[name].unique()) for name in ("participant_id", "band"))
    spearman = correlations.set_index(["participant_id", "band"])["spearman"]
    figure = new_figure(max(2.2 * len(bands), 5), 2.1 * len(patients) + 0.7)
    panels = figure.subplots(len(patients), len(bands), sharex=True, sharey=True, squeeze=False)
    for (name, band), own in points.groupby(["participant_id", "band"]):
        axes = panels[patients.index(name), bands.index(band)]
        axes.scatter(own["power"], own["fragility"], 3, BLUE, alpha=0.5, rasterized=True)
        axes.set_title(f"{band}, \u03c1 = {spearman[name, band]:.2f}", fontsize=9)
    for axes, name in zip(panels[:, 0], patients, strict=True):
        axes.set_ylabel(f"Fragility, {name}")
    figure.supxlabel("Band power, scaled to 0-1 across contacts", fontsize=9)
    caption = (
        "500 random contacts and times of the forest's window; \u03c1 is Spearman's, of them all."
    )
    gallery.save(figure, "figure3-13_power", "Fragility against band power", caption, points)


def draw_all(gallery: Gallery, tables: Tables) -> None:
    """Draw them, from the tables of group/outcome_zones."""
    outcomes = tables["zone_means"].set_index("participant_id")["outcome"]
    _draw_distributions(gallery, tables["distributions"], tables["zone_tests"])
    _draw_patients(gallery, tables["example_courses"], outcomes)
    _draw_sites(gallery, tables["site_courses"])
    if len(tables["power_points"]):
        _draw_power(gallery, tables["power_points"], tables["power_correlations"])
