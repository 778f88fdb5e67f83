"""Settings of the `outcome` target."""

import difflib
from typing import Annotated, Literal, Self

from pydantic import (
    Field,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
    StringConstraints,
    model_validator,
)

from ictalflow.settings.base import Band, EntityFilters, Names, Section
from ictalflow.settings.preprocessing import Preprocessing

FRAGILITY = "fragility"
BandName = Annotated[str, StringConstraints(pattern=r"^\w+$")]
Threshold = Annotated[float, Field(ge=0, lt=1)]
Covariate = Literal[
    "complexity", "site", "sex", "hand", "age", "onset_age", "n_contacts", "soz_share"
]


class Baselines(Section):
    """The band powers and graph measures that fragility is compared with."""

    preprocessing: Preprocessing = Preprocessing()
    window_s: PositiveFloat = 2.5
    """Length of a window."""
    step_s: PositiveFloat = 0.5
    """Time from one window to the next."""
    bands_hz: dict[BandName, Band] = Field(
        default={
            "delta": (0.5, 4),
            "theta": (4, 8),
            "alpha": (8, 13),
            "beta": (13, 30),
            "gamma": (30, 90),
            "highgamma": (90, 300),
        },
        min_length=1,
        validate_default=True,
    )
    """Each band gives a power, a coherence degree and a coherence centrality."""
    half_bandwidth: float = Field(default=4.0, ge=1.5)
    """The tapers' time-half-bandwidth product."""
    squared: bool = True
    """Use squared coherence, as the thesis defines it, rather than its magnitude."""
    absolute: bool = True
    """Use the size of each correlation rather than its signed value."""
    whole_recording: bool = False
    """Compute the baselines throughout, not only over the forest's window."""

    @property
    def names(self) -> list[str]:
        """The powers, then the degrees, then the centralities."""
        networks = [*(f"{band}-coherence" for band in self.bands_hz), "correlation"]
        graphs = [f"{name}-{metric}" for metric in ("degree", "centrality") for name in networks]
        return [*self.bands_hz, *graphs]


class SeizureWindow(Section):
    """The part of each seizure that the forest sees."""

    before_s: PositiveFloat = 10.0
    """Time before the onset."""
    columns_before: PositiveInt = 80
    """Columns for that time."""
    seizure_fraction: float = Field(default=0.05, gt=0, le=1)
    """Share of the seizure after its onset."""
    unmarked_s: PositiveFloat = 3.125
    """Time after the onset, where no offset is marked."""
    columns_after: PositiveInt = 25
    """Columns for the time after the onset."""


class Forest(Section):
    """The classifier."""

    kind: Literal["patch", "plain"] = "patch"
    """Split on sums over patches, or on single values."""
    trees: PositiveInt = 500
    """Trees in a forest."""
    patch_rows: PositiveInt = 4
    """Height of the largest patch."""
    patch_columns: PositiveInt = 8
    """Width of the largest patch."""


class Shares(Section):
    """How a split divides the patients of each outcome. The rest train the forest."""

    validation: float = Field(default=0.1, gt=0, le=0.4)
    """Share that chooses the threshold."""
    test: float = Field(default=0.3, gt=0, le=0.5)
    """Share that is held out."""
    min_patients: int = Field(default=5, ge=3)
    """The fewest patients of each outcome for which anything is scored."""


class Importance(Section):
    """Permutation importance of the focus feature's input."""

    repeats: NonNegativeInt = 5
    """Shuffles of each part in each split; 0 for none."""
    columns: PositiveInt = 5
    """Neighbouring columns of a row that are shuffled together."""


class Resampling(Section):
    """Intervals and tests."""

    bootstraps: PositiveInt = 5000
    """Bootstrap samples behind each interval."""
    lqrt_bootstraps: PositiveInt = 1000
    """Bootstrap samples behind each Lq-likelihood-ratio test."""
    allow_for_training: bool = True
    """Widen the intervals of held-out scores, since each patient also trains the forests that score the others."""


class Outcome(Section):
    """Prediction of surgical outcome from fragility and its baselines (Li 2021). It uses the fragility section's heatmaps."""

    recordings: EntityFilters = {}
    """BIDS entities that choose recordings, such as `task: [ictal]`; empty for all."""
    features: str | None = None
    """A folder of `<feature>.npz` computed elsewhere, to use in place of signals."""
    predictions: str | None = None
    """A table of held-out probabilities computed elsewhere, to use in place of forests."""
    trained: str | None = None
    """An earlier run's group/outcome/model. Its forest scores this dataset, and nothing is cross-validated."""
    compare: Names = ()
    """The features to cross-validate, such as `[fragility, beta, line_length]`: fragility, baselines, and any marker with a time course. Empty for fragility and all baselines."""
    focus: str | None = None
    """The feature that is examined in depth and saved as the model; null for fragility, or else the first."""
    ilae_success: int | None = Field(default=None, ge=1, le=5)
    """Overrules `inputs.ilae_success` for this analysis alone; null to follow it."""
    covariates: dict[Covariate, str] = {}
    """Your own column names, such as `site: hospital`. Keys: complexity, site, sex, hand, age, onset_age; and without signals, n_contacts and soz_share."""
    baselines: Baselines = Baselines()
    window: SeizureWindow = SeizureWindow()
    stretch_fragility: bool = False
    """Stretch fragility to 0-1 in each window before the threshold, as the baselines are. A stored model keeps its own choice."""
    thresholds: tuple[Threshold, ...] = Field(default=(0.3, 0.4, 0.5, 0.6, 0.7), min_length=1)
    """Heatmap values below a threshold become 0. The validation patients choose among these."""
    forest: Forest = Forest()
    splits: PositiveInt = 10
    """Splits of the patients, the same for every feature."""
    shares: Shares = Shares()
    importance: Importance = Importance()
    permutations: NonNegativeInt = 99
    """Times that the focus feature is cross-validated with outcomes shuffled among patients; 0 for none."""
    permutation_trees: PositiveInt = 50
    """Trees in each forest of that test, which is run on the true outcomes too."""
    resampling: Resampling = Resampling()
    examples: Names = ()
    """Patients to show in figures; empty for the first success and the first two failures."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.predictions and (self.features or self.trained):
            raise ValueError("predictions replaces the forests: leave features and trained null.")
        if self.focus and self.compare and self.focus not in self.compare:
            raise ValueError(f"Add the focus, {self.focus}, to compare.")
        if FRAGILITY in self.baselines.bands_hz:
            raise ValueError("A band cannot be called fragility.")
        return self

    def chosen(self, available: list[str]) -> list[str]:
        """The features to compare, with the focus first."""
        for name in filter(None, [*self.compare, self.focus]):
            if name not in available:
                near = difflib.get_close_matches(name, available, 1, 0)
                raise ValueError(f"There is no feature {name}. Did you mean {near[0]}?")
        names = dict.fromkeys(self.compare or available)
        return sorted(names, key=lambda name: name != (self.focus or FRAGILITY))
