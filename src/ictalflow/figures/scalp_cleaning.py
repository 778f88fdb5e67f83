"""The check figure of a scalp recording: what cleaning removed."""

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm
from numpy.typing import NDArray

from ictalflow.figures.style import BLUE, GREY, VERMILION, Gallery, new_figure

_PEAK_UV = LogNorm(5, 500)
_PATTERNS, _NAMED_CHANNELS = 6, 16


def _flattened(mm: NDArray[np.float64]) -> NDArray[np.float64]:
    """The electrodes seen from above, nose up, each as far out as its angle from the vertex."""
    x, y, z = (mm - (0, -20, 10)).T
    angle, azimuth = np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)
    return np.asarray(angle * np.array([np.cos(azimuth), np.sin(azimuth)]))


def _peaks(axes: Axes, cleaned: xr.Dataset, stage: str) -> None:
    time, bin_s = cleaned[f"time_{stage}"].values, cleaned.attrs["bin_s"]
    peaks, names = cleaned[f"peak_{stage}"].values, cleaned["channel"].values
    for run in np.split(np.arange(len(time)), np.flatnonzero(np.diff(time) > 1.01 * bin_s) + 1):
        extent = (time[run[0]], time[run[-1]] + bin_s, len(names) - 0.5, -0.5)
        axes.imshow(peaks[:, run].clip(1), "viridis", _PEAK_UV, aspect="auto", extent=extent)
    shown = np.arange(0, len(names), -(-len(names) // _NAMED_CHANNELS))
    axes.set_yticks(shown, names[shown], fontsize=6)
    bad = np.flatnonzero(cleaned["bad_by"].values != "")
    axes.plot(
        np.full(len(bad), 1.008),
        bad,
        "<",
        color=VERMILION,
        ms=5,
        clip_on=False,
        transform=axes.get_yaxis_transform(),
    )
    whole = cleaned["time_before"].values
    axes.set(xlim=(whole[0], whole[-1] + bin_s), facecolor="0.85")


def _removals(cleaned: xr.Dataset) -> pd.DataFrame:
    rows = [
        ("channel", name, f"interpolated: {why}")
        for name, why in zip(cleaned["channel"].values, cleaned["bad_by"].values, strict=True)
        if why
    ]
    for index in np.flatnonzero(cleaned["removed"].values):
        chances = cleaned["probability"].values[index]
        label = f"{cleaned['label'].values[chances.argmax()]} {chances.max():.2f}"
        rows.append(("component", str(index + 1), label))
    for time, kept in zip(cleaned["epoch_time"].values, cleaned["epoch_clean"].values, strict=True):
        rows.append(("epoch", f"{time:.2f} s", "kept" if kept else "rejected"))
    return pd.DataFrame(rows, columns=["kind", "name", "outcome"])


def draw_check(gallery: Gallery, name: str, cleaned: xr.Dataset) -> None:
    """Amplitude before and after, the spectrum, and the largest components that were removed."""
    figure = new_figure(11, 7.5)
    grid = figure.add_gridspec(2, height_ratios=[2.1, 1])
    top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    before, after = top.subplots(2, sharex=True)
    _peaks(before, cleaned, "before")
    _peaks(after, cleaned, "after")
    top.colorbar(
        ScalarMappable(_PEAK_UV, "viridis"),
        ax=[before, after],
        label="peak (\u00b5V)",
        pad=0.02,
        format="%g",
    )
    epoch_s, kept = cleaned.attrs["epoch_s"], cleaned["epoch_clean"].values
    for flags, colour in ((kept, BLUE), (~kept, VERMILION)):
        spans = [(time, epoch_s) for time in cleaned["epoch_time"].values[flags]]
        after.broken_barh(
            spans, (0, 0.06), color=colour, ec="white", transform=after.get_xaxis_transform()
        )
    table, bad = _removals(cleaned), int((cleaned["bad_by"] != "").sum())
    before.set_title(f"High-passed only. Triangles mark interpolated channels: {bad}")
    after.set_title(f"Cleaned. Epochs kept (blue): {kept.sum()}; rejected (red): {(~kept).sum()}")
    after.set_xlabel("time (s); grey is left out")

    grid = bottom.add_gridspec(1, 2, width_ratios=[1, 2.2])
    left, right = bottom.add_subfigure(grid[0]), bottom.add_subfigure(grid[1])
    spectrum = left.subplots()
    for stage, colour in (("before", GREY), ("after", BLUE)):
        spectrum.semilogy(
            cleaned["frequency"][1:], cleaned[f"spectrum_{stage}"][1:], color=colour, label=stage
        )
    spectrum.set(
        xlabel="frequency (Hz)",
        ylabel="\u00b5V\u00b2/Hz",
        xlim=(0, min(130, float(cleaned["frequency"][-1]))),
    )
    spectrum.set_ylim(bottom=0.03 * float(cleaned["spectrum_before"].median()))
    spectrum.yaxis.set_major_formatter("{x:g}")
    spectrum.minorticks_off()
    spectrum.legend()
    removed = table[table["kind"] == "component"]
    right.suptitle(
        f"Components removed: {len(removed)} of {cleaned.sizes['component']}, the largest shown",
        fontsize=10,
    )
    x, y = _flattened(cleaned["position"].values)
    for place, row in enumerate(removed.head(_PATTERNS).itertuples(), 1):
        axes = right.add_subplot(1, _PATTERNS, place, aspect=1)
        pattern = cleaned["pattern"].values[:, int(row.name) - 1]
        pattern = pattern / pattern[np.abs(pattern).argmax()]
        axes.tricontourf(x, y, pattern, np.linspace(-1.001, 1.001, 14), cmap="RdBu_r")
        axes.plot(x, y, "k.", ms=1)
        axes.set_title(f"{row.name}: {row.outcome}", fontsize=8)
        axes.set_axis_off()
    caption = (
        "Each channel's peak amplitude against the median channel, before and after cleaning; the "
        "mean spectrum; and the scalp patterns (nose up) of removed components, model-labelled by "
        "ICLabel with its probability."
    )
    gallery.save(figure, f"{name}_cleaning", f"Cleaning of {name}", caption, table)
