"""What one marker says of one patient."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression

from ictalflow.markers.declaration import YARDSTICK
from ictalflow.stats.auc import auc

Array = NDArray[np.float64]
Flags = NDArray[np.bool_]
_FEWEST_CONTACTS = 3
_DIGITS = 9


@dataclass(frozen=True)
class Case:
    """One patient. Arrays follow `contacts`, with NaN where a value or a label is not known.

    `amplitudes` has, for a marker, the amplitude in the recordings that gave that marker.
    """

    participant_id: str
    contacts: list[str]
    values: dict[str, Array]
    soz: Array
    resected: Array
    success: bool | None = None
    amplitudes: dict[str, Array] = field(default_factory=dict)
    positions: Array | None = None

    def amplitude_for(self, marker: str) -> Array | None:
        """The amplitude to hold a marker against; None where there is none."""
        return self.amplitudes.get(marker, self.values.get(YARDSTICK))


@dataclass(frozen=True)
class Score:
    """`beyond_curve` is the onset zone's lead in what a monotone curve of amplitude leaves."""

    auc_soz: float
    auc_beyond_amplitude: float
    beyond_curve: float
    drs: float
    rho_amplitude: float
    residuals: tuple[Array, Array]


def percentiles(values: Array) -> Array:
    """The share of the known values below each, with itself and its ties counting half."""
    known = np.sort(values[~np.isnan(values)])
    below = np.searchsorted(known, values, "left") + np.searchsorted(known, values, "right")
    return np.where(np.isnan(values), np.nan, below / max(2 * len(known), 1))


def _paired_ranks(first: Array, second: Array) -> tuple[Flags, Array, Array]:
    both = ~np.isnan(first + second)
    return both, percentiles(first[both]) - 0.5, percentiles(second[both]) - 0.5


def rank_correlation(first: Array, second: Array) -> float:
    """Spearman's, over the contacts that have both; NaN where either does not vary."""
    _, x, y = _paired_ranks(first, second)
    spread = math.sqrt((x @ x) * (y @ y))
    return float(x @ y / spread) if len(x) >= _FEWEST_CONTACTS and spread else math.nan


def zone_auc(values: Array, zone: Array) -> float:
    """P(a contact of the zone scores above another); NaN without contacts of both kinds."""
    known = ~np.isnan(values)
    return auc(values[known & (zone == 1)], values[known & (zone == 0)])


def _residuals(values: Array, amplitude: Array | None) -> tuple[Array, Array]:
    """A marker's ranks less a line, and less a monotone curve, through amplitude's ranks."""
    line, curve = np.full((2, len(values)), np.nan)
    if amplitude is None:
        return line, curve
    both, y, x = _paired_ranks(values, amplitude)
    if len(x) >= _FEWEST_CONTACTS and x.any():
        slope = x @ y / (x @ x)
        _, level, counts = np.unique(x, return_inverse=True, return_counts=True)
        fit = isotonic_regression(
            np.bincount(level, y) / counts, weights=counts, increasing=bool(slope >= 0)
        )
        line[both], curve[both] = y - slope * x, y - fit.x[level]
    # What is left of a copy of amplitude is rounding, which must tie.
    return line.round(_DIGITS), curve.round(_DIGITS)


def score(case: Case, marker: str) -> Score:
    """The marker's three answers for this patient, each NaN where a label is lacking."""
    values, amplitude = case.values[marker], case.amplitude_for(marker)
    line, curve = _residuals(values, amplitude)
    beyond = zone_auc(line, case.soz)
    lead = math.nan
    if not math.isnan(beyond):
        lead = float(np.nanmean(curve[case.soz == 1]) - np.nanmean(curve[case.soz == 0]))
    rho = math.nan if amplitude is None else rank_correlation(values, amplitude)
    drs = 1 - zone_auc(values, case.resected)
    return Score(zone_auc(values, case.soz), beyond, lead, drs, rho, (line, curve))
