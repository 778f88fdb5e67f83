"""The look of every figure, and the one way to save one."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

from ictalflow.results.tables import write_rows, write_table, write_text

if TYPE_CHECKING:
    import pandas as pd

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, YELLOW, BLACK = "#CC79A7", "#56B4E9", "#F0E442", "#000000"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK, YELLOW)
GREY = "#6B6B6B"
ONSET_ZONE = "#D00000"
SUCCESS, FAILURE = BLUE, VERMILION

mpl.rcParams.update(
    {
        "font.size": 9,
        "axes.titlesize": 10,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        "savefig.dpi": 150,
        "pdf.fonttype": 42,
        # Contact names such as $G11 are text.
        "text.parse_math": False,
    }
)
mpl.rc("axes", prop_cycle=cycler(color=PALETTE))


def new_figure(width_in: float, height_in: float) -> Figure:
    """An empty figure that needs no display."""
    return Figure(figsize=(width_in, height_in), layout="constrained")


class Gallery:
    """A folder of figures: each as PDF and PNG, with its table and its caption."""

    def __init__(self, folder: Path, simulated: bool) -> None:
        self.folder = folder
        self.simulated = simulated

    def save(
        self,
        figure: Figure,
        name: str,
        title: str,
        caption: str,
        table: "pd.DataFrame | Mapping[str, Iterable[Any]]",
    ) -> None:
        """Save `figure` beside the table that it draws. The same input gives the same bytes."""
        suffix = " (simulated)" if self.simulated else ""
        figure.suptitle(title + suffix)
        self.folder.mkdir(parents=True, exist_ok=True)
        figure.savefig(self.folder / f"{name}.png", metadata={"Software": None})
        # The layout is settled, and solving it again is half the cost of saving.
        figure.set_layout_engine("none")
        figure.savefig(self.folder / f"{name}.pdf", metadata={"CreationDate": None})
        write_text(self.folder / f"{name}.txt", f"{title}{suffix}\n{caption}\n")
        if isinstance(table, Mapping):
            rows = (dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True))
            write_rows(self.folder / f"{name}.tsv", rows, list(table))
        else:
            write_table(self.folder / f"{name}.tsv", table)
