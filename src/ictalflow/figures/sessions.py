"""Heatmaps of two sessions side by side, as in Li (2021), figures 4-3, 4-4, 4-6 and 4-7."""

from collections.abc import Collection, Mapping, Sequence
from itertools import compress

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ictalflow.analyses.resection.planning import Pair
from ictalflow.analyses.resection.storage import Markers
from ictalflow.dataset.recording import Recording
from ictalflow.figures.fragility import heatmap_height_in, name_rows
from ictalflow.figures.style import ONSET_ZONE, Gallery, new_figure
from ictalflow.results.heatmaps import Heatmap, even_columns

Panels = Mapping[str, tuple[Heatmap, Heatmap]]
READING = (
    "Time runs through the first session and on through the second. White rows are contacts that "
    "a session lacks, white columns are gaps, and onset-zone contacts are named in bold red."
)
_MAX_COLUMNS = 400


def contacts_of(panels: Panels) -> list[str]:
    """The rows that the panels need."""
    heatmaps = (heatmap for pair in panels.values() for heatmap in pair)
    return list(dict.fromkeys(name for heatmap in heatmaps for name in heatmap.contacts))


def onset_zone(recording: Recording, contacts: list[str]) -> set[str]:
    """Those of `contacts` that are labelled as onset zone."""
    return set(compress(contacts, recording.contacts.in_soz(contacts) or ()))


def _draw_pair(
    axes: Axes, pair: Sequence[Heatmap], contacts: list[str], phase: str
) -> pd.DataFrame:
    tables, edges = [], [0.0]
    for label, heatmap in zip(("before", phase), pair, strict=True):
        starts, values, width = even_columns(heatmap, _MAX_COLUMNS)
        table = pd.DataFrame(values.round(5), heatmap.contacts).reindex(contacts)
        edges.append(edges[-1] + len(starts) * width)
        extent = (edges[-2], edges[-1], len(contacts) - 0.5, -0.5)
        axes.imshow(
            table, "turbo", aspect="auto", interpolation="nearest", vmin=0, vmax=1, extent=extent
        )
        table.columns = pd.Index([f"{start - starts[0]:.3f}" for start in starts])
        tables.append(pd.concat({label: table}, names=["session", "contact"]))
    axes.axvline(edges[1], color="black", linewidth=1.5)
    axes.set(xlim=(0, edges[2]), yticks=[], xlabel=f"Time (s): before | {phase}")
    return pd.concat(tables)


def draw_panels(
    figure: Figure, row: Sequence[Axes], panels: Panels, soz: Collection[str], phase: str
) -> pd.DataFrame:
    """Draw a pair on each of the axes, and return the values with a column per time."""
    contacts, tables = contacts_of(panels), {}
    for axes, (title, pair) in zip(row, panels.items(), strict=True):
        tables[title] = _draw_pair(axes, pair, contacts, phase)
        axes.set_title(title)
    name_rows(row[0], contacts, [ONSET_ZONE if name in soz else "black" for name in contacts])
    shrink = min(1, 40 / len(contacts))
    figure.colorbar(row[-1].images[0], ax=row[-1], label="Fragility", shrink=shrink)
    return pd.concat(tables, names=["panel"]).reset_index()


def draw_sessions(gallery: Gallery, pair: Pair, markers: Markers, soz: Collection[str]) -> None:
    """A pair's fragility on all and on shared contacts, and under the average reference."""
    side = markers["fragility"][0].attributes["side"].capitalize()
    figures = {
        "figure4-4_heatmaps": {
            f"{side} fragility, all contacts": markers["fragility"],
            f"{side} fragility, refitted on shared contacts": markers["fragility_shared"],
        },
        "figure4-6_4-7_average_reference": {
            f"{side} fragility, average reference": markers["fragility_average"],
            "Column fragility, average reference": markers["column_fragility_average"],
        },
    }
    for name, panels in figures.items():
        figure = new_figure(6 * len(panels), heatmap_height_in(len(contacts_of(panels))))
        row = figure.subplots(1, len(panels), squeeze=False)[0]
        table = draw_panels(figure, list(row), panels, soz, pair.phase)
        caption = f"{pair.before}, and then {pair.later}. {READING}"
        gallery.save(figure, f"{pair.later}_{name}", pair.later, caption, table)
