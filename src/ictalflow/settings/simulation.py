"""Settings of the `simulation` target."""

from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, NonNegativeInt, model_validator

from ictalflow.settings.base import Names, Section


class Anatomy(Section):
    """The connectome and the implant. Without files, those of tvb-data."""

    connectome: str | None = None
    """A connectivity zip in The Virtual Brain's format, with weights.txt and centres.txt."""
    contacts: str | None = None
    """A text file with a contact's name, x, y and z on each line, in the connectome's millimetres."""
    gain: str | None = None
    """A text matrix with a row per line of `contacts` and a column per region, in place of `sources`."""
    sources: Literal["dipole", "inverse_square"] = "dipole"
    """How a region's field reaches a contact. Dipoles need average_orientations.txt in the zip."""
    n_contacts: int | None = Field(default=100, ge=2, le=1024)
    """About this many contacts are used, on electrodes near the named regions and far from them; null for all."""
    whole_electrodes: bool = True
    """If false, exactly `n_contacts` are used, by leaving out those farthest from the named regions."""

    @model_validator(mode="after")
    def _belong_together(self) -> Self:
        if (self.connectome or self.gain) and not self.contacts:
            raise ValueError("Your own connectome or gain needs your own contacts too.")
        return self


class Epileptor(Section):
    """The resting-state Epileptor."""

    x0_epileptogenic: float = -2.10
    """Excitability of the epileptogenic regions. Alone, a region seizes above about -2.05."""
    x0_healthy: float = -2.35
    """Excitability of the others."""
    permittivity_coupling: float = -5.0
    """Ks, which multiplies weights that are scaled to a largest of 1."""
    rhythm_coupling: float = 1.0
    """Krs, the coupling of the 10 Hz oscillators."""
    rhythm_drive: float = 1.74
    """a, at whose default the oscillators are on the verge of a sustained rhythm."""
    mixing: float = Field(default=0.2, ge=0, le=1)
    """p, the Epileptor's share of the field potential; the rest is the oscillator's."""
    spike_noise: NonNegativeFloat = 0.0005
    """Dispersion of the white noise in x2 and y2."""
    rhythm_noise: NonNegativeFloat = 0.0001
    """Dispersion of the white noise in x3."""


class Simulation(Section):
    """Virtual resections of an Epileptor network (Li 2021, chapter 4), analysed with the settings of `resection`."""

    seeds: int = Field(default=5, ge=1, le=99)
    """Repetitions of every scenario, each with its own noise."""
    burn_in_s: NonNegativeFloat = 15.0
    """Simulated and discarded before each recording."""
    duration_s: float = Field(default=30.0, ge=1, le=3600)
    """Length of each recording."""
    epileptogenic: Names = ("rAMYG", "rHC")
    """The epileptogenic regions, all of which the complete resection removes."""
    partial: Names = ()
    """Those of them that the partial resection removes; empty for the first half. One region allows no partial resection."""
    failed: Names = ("lAMYG",)
    """The healthy regions that the failed resection removes."""
    contacts_lost: dict[Literal["complete", "partial", "failed"], NonNegativeInt | None] = {}
    """How many contacts a scenario loses, nearest its regions first, such as `complete: 30`. With no number, it loses those that lie in their regions."""
    silence_resected: bool = True
    """Removed regions give no signal. If false they are only disconnected, and the remaining contacts still see them."""
    observation_sd: NonNegativeFloat = 0.158
    """Standard deviation of the coloured noise at each contact."""
    observation_correlation: float = Field(default=0.607, ge=0, lt=1)
    """That noise's correlation from one millisecond to the next."""
    anatomy: Anatomy = Anatomy()
    epileptor: Epileptor = Epileptor()

    def resections(self) -> dict[str, tuple[str, ...]]:
        """The regions that each scenario removes."""
        half = self.epileptogenic[: len(self.epileptogenic) // 2]
        removed = {"complete": self.epileptogenic, "partial": self.partial or half}
        return {name: own for name, own in (removed | {"failed": self.failed}).items() if own}

    @model_validator(mode="after")
    def _fit_their_names(self) -> Self:
        zone = set(self.epileptogenic)
        if not zone or len(zone) < len(self.epileptogenic):
            raise ValueError("epileptogenic must name at least one region, and each only once.")
        if not set(self.partial) < zone:
            raise ValueError("partial must name some of the epileptogenic regions, but not all.")
        if both := sorted(zone & set(self.failed)):
            raise ValueError(f"{both[0]} is epileptogenic, so failed cannot name it.")
        return self
