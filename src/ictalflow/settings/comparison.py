"""Settings of the comparison of markers."""

from pydantic import Field

from ictalflow.settings.base import Section


class MarkerComparison(Section):
    """Every marker against the onset zone, amplitude and the outcome."""

    permutations: int = Field(default=9999, ge=99)
    """Sign flips, or shuffles of the outcomes, behind each p."""
    combined: bool = True
    """Also compare a logistic regression on all the markers, scored on patients that it never saw."""
