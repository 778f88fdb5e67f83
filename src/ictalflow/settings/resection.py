"""Settings of the `resection` target. The virtual resections are analysed with them too."""

from typing import Self

from pydantic import Field, PositiveFloat, model_validator

from ictalflow.settings.base import Band, EntityFilters, Names, Section, Span
from ictalflow.settings.fragility import LinearModel, Perturbation
from ictalflow.settings.preprocessing import Preprocessing


class Phases(Section):
    """The session or task labels of each phase of surgery. A session's label outranks a task's."""

    before: Names = ("preresection", "pre")
    """Before any tissue is removed."""
    during: Names = ("intraresection", "intra")
    """While the resection is under way."""
    after: Names = ("postresection", "post")
    """When it is complete."""

    def _labels(self) -> dict[str, set[str]]:
        """Each phase's labels, in lower case and without `ses-` or `task-`."""
        given = {"before": self.before, "during": self.during, "after": self.after}
        return {
            phase: {name.lower().rpartition("-")[2] for name in names}
            for phase, names in given.items()
        }

    @model_validator(mode="after")
    def _are_distinct(self) -> Self:
        every = [label for labels in self._labels().values() for label in labels]
        if twice := [label for label in every if every.count(label) > 1]:
            raise ValueError(f"{twice[0]} labels two phases. Keep it in one.")
        return self


class BandPower(Section):
    """Multitaper power, scaled from 0 to 1 across contacts in each window."""

    bands_hz: dict[str, Band] = {
        "delta": (0.5, 4),
        "theta": (4, 8),
        "alpha": (8, 13),
        "beta": (13, 30),
        "gamma": (30, 90),
        "high_gamma": (90, 300),
    }
    """The bands; empty for none. One that crosses Nyquist is clipped."""
    window_s: PositiveFloat = 2.5
    """Length of a window."""
    step_s: PositiveFloat = 0.5
    """Time from one window to the next."""


class HfoDetector(Section):
    """High-frequency oscillations, found where the band's root mean square is unusually high."""

    bands_hz: dict[str, Band] = {"ripple": (80, 250), "fast_ripple": (250, 500)}
    """The bands; empty for none. One that reaches Nyquist is skipped."""
    window_s: PositiveFloat = 0.05
    """The time over which the root mean square is taken."""
    step_s: PositiveFloat = 0.0125
    """Time from one window to the next."""
    threshold_sd: PositiveFloat = 3.0
    """Standard deviations above the contact's mean."""
    bin_s: PositiveFloat = 0.5
    """The bins in which events are counted for a rate."""


class Bootstrap(Section):
    """The contiguous block bootstrap."""

    draws: int = Field(default=100, ge=2, le=100_000)
    """Pairs of blocks that are compared."""
    block_windows: int = Field(default=10, ge=2)
    """Consecutive windows in a block."""
    allow_for_drift: bool = True
    """Widen the interval of d by how much each recording's two halves differ."""


class Resection(Section):
    """Recordings before, during and after surgery (Li 2021, chapter 4)."""

    recordings: EntityFilters = {}
    """BIDS entities that choose recordings, such as `acq: [ecog]`; empty for all."""
    phases: Phases = Phases()
    span_s: Span = (None, None)
    """The time to analyse, from the start of each file. The longer of a pair is cut to the shorter."""
    drop_resected: bool = True
    """Leave contacts labelled as resected out of the recording after surgery."""
    min_shared: float = Field(default=0.5, ge=0, le=1)
    """The share of the later recording's contacts that the earlier one must have, or else it is another implant."""
    preprocessing: Preprocessing = Preprocessing(reference="none")
    model: LinearModel = LinearModel()
    perturbation: Perturbation = Perturbation(side="product")
    power: BandPower = BandPower()
    hfo: HfoDetector = HfoDetector()
    markers: Names = ()
    """Further markers with a time course to compare, such as `[line_length]` or one of `markers.files`."""
    bootstrap: Bootstrap = Bootstrap()

    @model_validator(mode="after")
    def _fits_by_ladder(self) -> Self:
        if self.model.method != "ladder":
            raise ValueError(
                "model.method must be ladder, since the ezfragility fit depends on each recording's peak."
            )
        return self
