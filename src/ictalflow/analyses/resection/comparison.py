"""Effect sizes and tests between the two heatmaps of each marker."""

import math
from typing import Any

import numpy as np

from ictalflow.analyses.resection.planning import Pair
from ictalflow.analyses.resection.storage import Markers
from ictalflow.settings.resection import Bootstrap
from ictalflow.stats.blocks import Blocks, block_draws, whole_interval
from ictalflow.stats.effects import cohens_d, percentile_interval
from ictalflow.streams import stream

Row = dict[str, Any]
_IDENTITY = ("participant_id", "recording", "before", "phase", "marker")
_DRAWN = ("cohens_d", "p_mann_whitney", "p_distance_correlation")
DRAW_COLUMNS = (*_IDENTITY, "draw", *_DRAWN)
EFFECT_COLUMNS = (
    *_IDENTITY,
    *("cohens_d", "d_low", "d_high", "draw_mean", "draw_sd", "draw_low", "draw_high"),
    *_DRAWN[1:],
    *("mean_before", "mean_later", "n_contacts_before", "n_contacts_later", "n_blocks"),
)


def _summary(draws: np.ndarray) -> Row:
    effects, *tests = (column[~np.isnan(column)] for column in draws.T)
    if len(effects) < 2:
        return {}
    low, high = percentile_interval(effects)
    row = {"draw_mean": effects.mean(), "draw_sd": effects.std(ddof=1)}
    medians = {name: np.median(values) for name, values in zip(_DRAWN[1:], tests, strict=True)}
    return row | {"draw_low": low, "draw_high": high} | medians


def compare(
    pair: Pair, markers: Markers, settings: Bootstrap, seed: int
) -> tuple[list[Row], list[Row]]:
    """A row per marker, and a row per draw. Cohen's d is positive where the marker fell."""
    effects, drawn = [], []
    for marker, heatmaps in markers.items():
        rng = stream(seed, "resection", pair.later, marker)
        first, second = (
            Blocks.of(one.values, one.time_s, one.attributes["step_s"], settings.block_windows)
            for one in heatmaps
        )
        names = (pair.later.partition("_")[0], pair.later, pair.before, pair.phase, marker)
        identity = dict(zip(_IDENTITY, names, strict=True))
        draws = block_draws(first, second, settings.draws, rng)
        low, high = whole_interval(first, second, rng, settings.allow_for_drift)
        row: Row = {"cohens_d": cohens_d(first.values, second.values), "d_low": low, "d_high": high}
        for side, blocks in (("before", first), ("later", second)):
            row[f"mean_{side}"] = blocks.values.mean() if blocks.values.size else math.nan
            row[f"n_contacts_{side}"] = len(blocks.values)
        row["n_blocks"] = min(first.count, second.count)
        effects.append(identity | row | _summary(draws))
        drawn += [
            identity | {"draw": number} | dict(zip(_DRAWN, values, strict=True))
            for number, values in enumerate(draws)
        ]
    return effects, drawn
