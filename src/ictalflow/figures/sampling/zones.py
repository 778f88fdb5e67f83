"""Figure 3: the influence of the onset zone or the resection, as published and beyond a sham."""

import pandas as pd
from matplotlib.axes import Axes

from ictalflow.analyses.sampling.main_condition import MainCondition
from ictalflow.figures.sampling.labels import metric_strips, titled
from ictalflow.figures.sheets import Panel, chance_line, save_sheet
from ictalflow.figures.style import Gallery
from ictalflow.graph.measures import GLOBAL, NODAL

_ZONES = {"soz": "onset zone", "resected": "resection"}
_STAR = "A dot per patient, a line at the mean, and a star for a t test with p under 0.05 / 8."
# For each column: the panel's title, its axis, chance and bounds, and its caption.
_LOOKS = {
    "rho": (
        "Distance, as published",
        "Spearman's rho",
        (0, -1, 1),
        "Correlation of agreement with the removed group's distance from the {}. " + _STAR,
    ),
    "difference": (
        "Sparing against removing, as published",
        "Difference in agreement",
        (0, None, None),
        "Agreement when scattered other contacts are removed, less that when the {} is. Any "
        "cluster of contacts can raise it.",
    ),
    "beyond_sham": (
        "Distance, beyond sham zones",
        "Rho less that of shams",
        (0, None, None),
        "The correlation with distance from the {}, less its mean over sham zones of that size.",
    ),
    "percent_contiguous": (
        "Removal, against sham zones",
        "Percentile",
        (50, 0, 100),
        "The share of contiguous zones of its size whose removal disturbs less than the {}'s.",
    ),
}


def _panel(zone: str, table: pd.DataFrame, column: str, tests: pd.DataFrame) -> Panel | None:
    table = table[table["zone"] == zone].dropna(subset=column)
    tests = tests[(tests["zone"] == zone) & (tests["patients"] == "all")]
    title, label, (chance, *bounds), caption = _LOOKS[column]

    def draw(axes: Axes) -> pd.DataFrame:
        chance_line(axes, chance)
        starred = set(tests["metric"][tests["significant"].eq(True)])
        metric_strips(axes, table, column, (*NODAL, *GLOBAL), "mean", starred)
        axes.set(title=title, ylabel=label, ylim=bounds)
        own = table[["participant_id", "recording", "metric"]].assign(value=table[column])
        return own.merge(tests[["metric", "p"]], "left")

    return Panel(draw, caption.format(_ZONES[zone])) if len(table) else None


def draw_zones(gallery: Gallery, main: MainCondition) -> list[str]:
    """A figure for each zone that some patient has. Returns those zones."""
    distance, tests = (
        table[table["removed_percent"] == main.percent]
        for table in (main["distance"], main["distance_tests"])
    )
    distance = distance.assign(beyond_sham=distance["rho"] - distance["rho_sham"])
    beyond = tests.assign(p=tests["p_beyond_sham"], significant=tests["significant_beyond_sham"])
    targeting, by_quantity = main["targeting"], main["targeting_tests"]

    def removal(zone: str, column: str) -> Panel | None:
        return _panel(zone, targeting, column, by_quantity[by_quantity["quantity"] == column])

    drawn = []
    for zone, name in _ZONES.items():
        rows = [
            [_panel(zone, distance, "rho", tests), removal(zone, "difference")],
            [_panel(zone, distance, "beyond_sham", beyond), removal(zone, "percent_contiguous")],
        ]
        title = titled(f"Influence of the {name}", main)
        if save_sheet(gallery, f"figure3_{name.replace(' ', '_')}", title, rows, 62):
            drawn.append(zone)
    return drawn
