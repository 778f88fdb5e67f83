"""Settings of the `sampling` target."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, PositiveFloat, PositiveInt

from ictalflow.settings.base import Band, EntityFilters, Names, Section
from ictalflow.settings.preprocessing import Preprocessing

Item = TypeVar("Item")


def _distinct(values: tuple[Any, ...]) -> tuple[Any, ...]:
    if not values or len(set(values)) < len(values):
        raise ValueError("Give at least one value, and none twice.")
    return values


Several = Annotated[
    tuple[Item, ...],
    BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value]),
    AfterValidator(_distinct),
]
Percent = Annotated[float, Field(gt=0, lt=100)]


class SamplingNetworks(Section):
    """The networks to subsample. The first of each list, and the time nearest 0, are the main ones."""

    measures: Several[Literal["coherence", "plv", "correlation"]] = ("coherence",)
    """Any of coherence, plv and correlation."""
    bands_hz: dict[str, Band] = Field(
        default={"highgamma": (95.0, 105.0), "beta": (15.0, 25.0)}, min_length=1
    )
    """Bands by name."""
    times_s: Several[float] = (-10.0, -5.0, 0.0, 5.0, 10.0)
    """Where windows start, from the onset."""
    window_s: Several[PositiveFloat] = (1.0,)
    """Lengths of a window."""
    step_s: PositiveFloat = 1.0
    """Time between the windows that are averaged in a recording without an onset."""
    seizures: Several[Literal["first", "second", "last"]] = ("first",)
    """Any of each implant's first, second and last seizure, in order of session, run and time."""
    densities: Several[Annotated[float, Field(gt=0, le=1)]] = (1.0,)
    """Shares of edges to keep, the strongest first; 1 for no threshold."""
    cross_all: bool = False
    """Run every combination. Otherwise further seizures, windows and densities each vary alone, at the main time and band."""
    half_bandwidth: float = Field(default=4.0, ge=1.5)
    """The tapers' time-half-bandwidth product."""
    squared: bool = False
    """Use squared coherence instead of its magnitude."""
    ready_made: Names = ()
    """Networks computed elsewhere to take, such as `coherence_beta`. Empty takes those that measures and bands_hz name, or else all, from recordings with no signal."""
    negative_weights: Literal["absolute", "zero", "refuse"] = "absolute"
    """What to do with negative weights, such as those of correlation."""


class Removal(Section):
    """The jackknife over contacts."""

    draws: int = Field(default=1000, ge=2)
    """Random draws for each share removed, and for each zone spared."""
    percents: Several[Percent] = (20.0, 40.0, 60.0, 80.0)
    """Shares of contacts to remove. The first gives the confidence sets and the figures."""
    zones: Annotated[
        tuple[Literal["soz", "resected"], ...],
        BeforeValidator(lambda value: [value] if isinstance(value, str) else value or []),
    ] = ("soz", "resected")
    """The labels whose contacts are targeted and spared, and from which distance is measured."""
    confidence: float = Field(default=0.95, gt=0, le=1)
    """Level of the confidence sets and intervals."""
    region_contacts: PositiveInt | None = None
    """Size of a region for regional control centrality; null for the number of resected contacts."""


class Sampling(Section):
    """Sensitivity of network metrics to the sampling of contacts (Conrad 2020)."""

    recordings: EntityFilters = {}
    """BIDS entities that choose recordings, such as `task: [ictal]`; empty for all."""
    preprocessing: Preprocessing = Preprocessing(
        band_hz=(5.0, 115.0), filter="elliptic", prewhiten_order=1
    )
    networks: SamplingNetworks = SamplingNetworks()
    removal: Removal = Removal()
    ilae_success: int | None = Field(default=None, ge=1, le=5)
    """The worst ILAE class that is a good outcome in this analysis; null for inputs.ilae_success."""
