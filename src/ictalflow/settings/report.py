"""Settings of the `report` target."""

from typing import Literal

from pydantic import Field

from ictalflow.settings.base import EntityFilters, Names, Section


class Jackknife(Section):
    """The resampling behind each rank interval and confidence set (after Conrad 2020)."""

    removed_percent: float = Field(default=20.0, gt=0, le=80)
    """Contacts that each draw removes at random."""
    confidence_percent: float = Field(default=95.0, ge=50, lt=100)
    """Draws that an interval or a set covers."""
    draws: int = Field(default=1000, ge=20)
    """Draws behind each interval and set."""
    resample_time: bool = True
    """Resample the recording's windows or spikes as well as its contacts, and test for a leader."""
    redo_reference: bool = True
    """Take node strength's average reference again without the removed contacts."""
    fragility_draws: int = Field(default=50, ge=20)
    """Sets of removed contacts, which the draws take in turn, for fragility and other markers that must be measured again."""
    fragility_windows: int = Field(default=20, ge=1)
    """Evenly spaced windows that are measured again for each of those sets."""


class Report(Section):
    """The cohort's page and each patient's."""

    analyses: Names = ()
    """The analyses to run and show, such as `[fragility, spikes]`; empty for all but simulation."""
    recordings: EntityFilters = {}
    """BIDS entities that choose the recordings behind a patient's markers and consensus; empty for all."""
    traces: bool = True
    """Whether a patient's page holds excerpts of the signal."""
    subjects_dir: str | None = None
    """A FreeSurfer subjects folder, whose pial surfaces are drawn behind native coordinates."""
    surface_coordinates: Literal["auto", "scanner", "surface"] = "auto"
    """Whether those coordinates are the MRI's (scanner RAS) or the surface's (tkRAS); `auto` goes by the name of their space."""
    jackknife: Jackknife = Jackknife()
