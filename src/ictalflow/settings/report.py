"""Settings of the `report` target."""

from pydantic import Field

from ictalflow.settings.base import EntityFilters, Names, Section


class Jackknife(Section):
    """The electrode jackknife behind each rank interval and confidence set (Conrad 2020)."""

    removed_percent: float = Field(default=20.0, gt=0, le=80)
    """Contacts that each draw removes at random."""
    confidence_percent: float = Field(default=95.0, ge=50, lt=100)
    """Draws that an interval or a set covers."""
    draws: int = Field(default=1000, ge=20)
    """Draws for strength, D_RS and spike outflow."""
    fragility_draws: int = Field(default=200, ge=20)
    """Draws for fragility, each of which refits the linear models."""
    fragility_windows: int = Field(default=20, ge=1)
    """Evenly spaced windows that each of those draws refits."""


class Report(Section):
    """The cohort's page and each patient's."""

    analyses: Names = ()
    """The analyses to run and show, such as `[fragility, spikes]`; empty for all but simulation."""
    recordings: EntityFilters = {}
    """BIDS entities that choose the recordings behind a patient's markers and consensus; empty for all."""
    jackknife: Jackknife = Jackknife()
