"""Settings of the `fragility` target."""

from typing import Literal

from pydantic import PositiveFloat, field_validator

from ictalflow.settings.base import EntityFilters, Section, Span
from ictalflow.settings.preprocessing import Preprocessing


class LinearModel(Section):
    """The linear system fitted to each window."""

    window_s: PositiveFloat = 0.25
    """Length of a window."""
    step_s: PositiveFloat = 0.125
    """Time from one window to the next."""
    ridge: PositiveFloat = 1e-4
    """The first ridge to try; it is raised until the model is stable."""
    method: Literal["ladder", "ezfragility"] = "ladder"
    """Ladder scales the ridge by the window's power; ezfragility fits as that R package does."""


class Perturbation(Section):
    """The change that makes a model unstable."""

    side: Literal["column", "row", "product"] = "column"
    """Change a contact's outputs (column) or inputs (row), or multiply the two fragilities."""
    z: float | str = 1.25
    """Where an eigenvalue is put: a number, a complex one such as `1.0+0.5j`, unit_circle or ezfragility."""

    @field_validator("z")
    @classmethod
    def _is_unstable_point(cls, z: float | str) -> float | str:
        if z in ("unit_circle", "ezfragility"):
            return z
        try:
            point = complex(str(z).replace(" ", "").replace("i", "j"))
        except ValueError:
            raise ValueError("Give a number, 1.0+0.5j, unit_circle or ezfragility.") from None
        if not 1 - 1e-12 <= abs(point) < float("inf"):
            raise ValueError("The point must lie on or outside the unit circle.")
        return str(point).strip("()") if point.imag else point.real


class Fragility(Section):
    """Neural fragility (Li 2021)."""

    recordings: EntityFilters = {}
    """BIDS entities that choose recordings, such as `task: [ictal]`; empty for all."""
    span_s: Span = (None, None)
    """The time to analyse, from the first onset or else the start of the file; null for an end of the file."""
    preprocessing: Preprocessing = Preprocessing()
    model: LinearModel = LinearModel()
    perturbation: Perturbation = Perturbation()
    part_gb: PositiveFloat | None = 1.0
    """Temporary disk for one job. A recording that needs more is split in time, with the same results; null never splits."""
    summary_span_s: Span = (None, None)
    """The windows averaged for each contact's value in contacts.tsv, on the same clock."""
