"""How to read the dataset."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PositiveFloat

from ictalflow.dataset.bids import conventions
from ictalflow.settings.base import Section


def _compiles(pattern: str) -> str:
    try:
        re.compile(pattern)
    except re.error as error:
        raise ValueError(f"This is not a regular expression ({error}).") from None
    return pattern


Pattern = Annotated[str, AfterValidator(_compiles)]
Role = Literal["participant", "soz", "resected", "outcome", "engel", "ilae"]


class Inputs(Section):
    """How the dataset spells what BIDS leaves open."""

    columns: dict[Role, str] = {}
    """Your own column names in participants.tsv or the clinical table, such as `soz: onset_zone`. Keys: participant, soz, resected, outcome, engel, ilae."""
    outcome_from: Literal["auto", "outcome", "engel", "ilae"] = "auto"
    """The column that decides success; auto takes the first of the three that a patient has."""
    ilae_success: int = Field(default=2, ge=1, le=5)
    """The worst ILAE class that counts as a success, in every analysis."""
    after_surgery: bool = False
    """Let recordings from during and after surgery into the analyses of the untouched brain."""
    implants: Literal["auto", "session", "patient"] = "auto"
    """Which recordings share their contacts: auto judges from the sidecars; or one implant per session, or per patient."""
    space: str | None = None
    """The space of electrodes.tsv to use, where there are several."""
    mains_hz: PositiveFloat | None = None
    """Power line frequency, for recordings whose sidecar gives none."""
    onset_patterns: tuple[Pattern, ...] = conventions.ONSET_PATTERNS
    """Regular expressions for onset markers, the most trusted first. Letter case is ignored."""
    offset_pattern: Pattern = conventions.OFFSET_PATTERN
    """Markers that end a seizure."""
    ignore_pattern: Pattern = conventions.IGNORE_PATTERN
    """Markers that are never an onset or an offset."""
    bad_pattern: Pattern = conventions.BAD_PATTERN
    """Markers whose span is left out."""
    stimulation_pattern: Pattern | None = conventions.STIMULATION_PATTERN
    """Markers of electrical stimulation, whose trains are left out; null keeps them."""
