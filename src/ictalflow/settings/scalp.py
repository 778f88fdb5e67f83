"""Settings of the `scalp` target."""

from typing import Annotated, Literal, Self

from pydantic import (
    Field,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
    field_validator,
    model_validator,
)

from ictalflow.settings.base import Band, EntityFilters, Names, Section, Span

Share = Annotated[float, Field(gt=0, le=1)]
ARTEFACTS = ("muscle", "eye", "heart", "line_noise", "channel_noise", "other")


class Cleaning(Section):
    """From the raw signal to clean epochs."""

    span_s: Span = (None, None)
    """The time to analyse, from the start of the file; null for an end of the file."""
    max_signal_s: PositiveFloat = 900.0
    """At most this much signal is taken from the start of the span, since it is cleaned in memory."""
    resample_hz: float = Field(default=512.0, ge=64)
    """Faster recordings are downsampled to this rate."""
    band_hz: Band = (1.0, 45.0)
    """The pass band of the cleaned signal."""
    zapline_components: NonNegativeInt = 2
    """Mains components that Zapline removes; 0 for none."""
    segment_limit_uv: PositiveFloat = 150.0
    """A segment is rejected where more than segment_share of the channels exceed this."""
    segment_share: Share = 0.25
    """See segment_limit_uv."""
    segment_channels: Literal["behind_forehead", "all"] = "behind_forehead"
    """The channels that count. Without the F row and those before it, blinks are corrected rather than cut out."""
    dense_channels: NonNegativeInt = 32
    """With fewer channels, one is bad only if unlike the others in most seconds, and not in PREP's 1%."""
    ransac: bool = True
    """Let PREP also reject channels that the others do not predict. Needs 32 channels."""
    min_channels: int = Field(default=16, ge=8)
    """A recording with fewer good channels is skipped."""
    ica: Literal["sobi", "infomax", "none"] = "sobi"
    """The decomposition that ICLabel classifies. It was trained on extended Infomax."""
    components: int | None = Field(default=None, ge=2)
    """Decompose only this many principal components, and keep the rest as they are; null for all."""
    artefacts: Names = ("eye", "muscle")
    """ICLabel's classes to remove, of muscle, eye, heart, line_noise, channel_noise and other."""
    artefact_probability: Share = 0.5
    """A component is removed when those classes together are at least this probable."""
    epoch_s: float = Field(default=4.0, ge=1)
    """Length of an epoch."""
    epoch_limit_uv: PositiveFloat = 300.0
    """An epoch is rejected if a cleaned channel exceeds this."""

    @field_validator("artefacts")
    @classmethod
    def _are_classes(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        if unknown := [name for name in names if name not in ARTEFACTS]:
            raise ValueError(f"{unknown[0]} is not a class. Use {', '.join(ARTEFACTS)}.")
        return tuple(dict.fromkeys(names))


class HeadModel(Section):
    """The three-layer boundary element model and its grid of dipoles."""

    subjects_dir: str | None = None
    """A FreeSurfer subjects folder; null for the template."""
    subject: str | None = Field(default=None, pattern=r"^[\w.-]+$")
    """The one subject there to use for everyone; null for each participant's own, such as `sub-01`."""
    mesh: Literal["fine", "coarse"] = "fine"
    """Fine has 2562 vertices a layer and takes minutes, once. Coarse has 642 and takes seconds."""
    conductivity_s_per_m: tuple[PositiveFloat, PositiveFloat, PositiveFloat] = (0.3, 0.006, 0.3)
    """Of brain, skull and scalp."""
    grid_mm: float = Field(default=10.0, ge=7, le=16)
    """Distance between dipoles."""

    @model_validator(mode="after")
    def _subject_has_folder(self) -> Self:
        if self.subject and not self.subjects_dir:
            raise ValueError("subject needs subjects_dir, the folder that holds it.")
        return self


class SourceNetworks(Section):
    """The beamformer, and connectivity between regions."""

    min_epochs: PositiveInt = 8
    """A recording with fewer clean epochs is skipped."""
    covariance_band_hz: Band = (2.0, 45.0)
    """The band that the beamformer is built from, and that relative power is a share of."""
    regularisation: PositiveFloat = 0.05
    """Added to the covariance's diagonal, as a share of its mean."""
    measure: Literal["plv", "ciplv"] = "plv"
    """Corrected imaginary PLV ignores coupling at zero lag, which leakage between sources inflates."""
    bands_hz: dict[str, Band] = Field(
        min_length=1,
        default={
            "theta": (4.0, 8.0),
            "alpha": (8.0, 12.0),
            "low_beta": (12.0, 20.0),
            "high_beta": (20.0, 30.0),
            "gamma": (30.0, 45.0),
        },
    )
    """The bands, by name."""


class GraphIndices(Section):
    """Thresholds and null networks."""

    densities_percent: tuple[Annotated[int, Field(ge=10, le=100)], ...] = Field(
        default=tuple(range(25, 80, 5)), min_length=1
    )
    """Shares of the edges to keep, the spanning tree's included."""
    nulls: PositiveInt = 100
    """Rewired networks that normalise clustering and path length."""
    scale_clustering: bool = True
    """Divide each network by its largest weight before nodal clustering, as the publication's code does."""

    @field_validator("densities_percent")
    @classmethod
    def _in_order(cls, densities: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(sorted(set(densities)))


class Comparison(Section):
    """Two groups of people, or two conditions within people."""

    by: str | None = None
    """A column of participants.tsv, or task, ses, acq or run for paired conditions; null for the column `group`, or else the one entity with two labels."""
    levels: Names = ()
    """The two values to compare; effects are the first minus the second. Empty if there are only two."""
    permutations: int = Field(default=5000, ge=100)
    """Random relabellings. Where there are no more than this, all are used."""
    bootstraps: int = Field(default=2000, ge=100)
    """Resamples behind each BCa interval."""
    q: Share = 0.1
    """The false discovery rate across bands."""
    consecutive_densities: PositiveInt = 3
    """A nodal difference counts when it is significant at this many densities in a row."""
    covariates: Names = ("age", "sex", "education")
    """Columns of participants.tsv to test each finding against. One known in a single group is tested within it."""

    @field_validator("levels")
    @classmethod
    def _two_levels(cls, levels: tuple[str, ...]) -> tuple[str, ...]:
        if levels and not len(levels) == len({level.lower() for level in levels}) == 2:
            raise ValueError("Give two different values, such as [patient, control].")
        return levels


class Scalp(Section):
    """Source-level networks from resting scalp EEG (Hatlestad-Hall 2021)."""

    recordings: EntityFilters = {}
    """BIDS entities that choose recordings, such as `task: [rest]`; empty for all."""
    montage: str = "auto"
    """10-20, 10-10, 10-05 or an MNE montage such as biosemi128 or GSN-HydroCel-129. Auto takes electrodes.tsv, or else goes by the channels' names."""
    cleaning: Cleaning = Cleaning()
    head: HeadModel = HeadModel()
    networks: SourceNetworks = SourceNetworks()
    graph: GraphIndices = GraphIndices()
    compare: Comparison = Comparison()

    @model_validator(mode="after")
    def _bands_are_nested(self) -> Self:
        outer, inner = self.cleaning.band_hz, self.networks.covariance_band_hz
        if not 0 < outer[0] <= inner[0] < inner[1] <= outer[1]:
            raise ValueError("cleaning.band_hz must start above 0 and hold covariance_band_hz.")
        for name, (low, high) in self.networks.bands_hz.items():
            if low < inner[0] or high > inner[1]:
                raise ValueError(f"The band {name} must lie within networks.covariance_band_hz.")
        return self
