"""Settings of the `markers` target."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pydantic import NonNegativeFloat, create_model

from ictalflow.settings.base import EntityFilters, Names, Section, Span
from ictalflow.settings.comparison import MarkerComparison
from ictalflow.settings.preprocessing import Preprocessing


class Shared(Section):
    """The markers that need no analysis of their own, and the comparison of all markers."""

    recordings: EntityFilters = {}
    """BIDS entities that choose recordings, such as `task: [interictal]`; empty for all."""
    files: Names = ()
    """Python files that declare your own markers with the decorator `ictalflow.markers.marker`."""
    table: str | None = None
    """A table of markers computed elsewhere: a row per contact with `participant_id` and `name`, and a column per marker."""
    leave_out: Names = ()
    """Markers not to compute in this target's pass over the signal, such as `[hfo_rate]`."""
    consensus: Names = ("fragility", "strength", "outflow_z")
    """The markers whose percentile ranks the consensus averages."""
    seizure_gap_s: NonNegativeFloat = 14400.0
    """Time around a marked seizure that interictal markers leave out. Only 0 admits recordings of task ictal."""
    preprocessing: Preprocessing = Preprocessing()
    """Preprocessing for amplitude, line length, epileptogenicity and your own markers."""
    comparison: MarkerComparison = MarkerComparison()


def _own_sections() -> dict[str, Any]:
    """A marker's module declares its section, so the markers are found here as plug-ins."""
    markers = import_module("ictalflow.markers.registry").built_in().values()
    return {own.name: (type(own.settings), own.settings) for own in markers if own.settings}


if TYPE_CHECKING:
    Markers = Shared
else:
    Markers = create_model(
        "Markers", __base__=Shared, __doc__=Shared.__doc__, __module__=__name__, **_own_sections()
    )


class Marking(Section):
    """All that the values of a job's markers depend on. The spans are those of `fragility`."""

    markers: Markers
    span_s: Span
    summary_span_s: Span

    @classmethod
    def of(cls, config: Any) -> "Marking":
        """From the whole configuration, less the keys of `markers` that change no value."""
        unused = Shared.model_fields.keys() - {
            "files",
            "leave_out",
            "seizure_gap_s",
            "preprocessing",
        }
        return cls(
            markers=Markers(**config.markers.model_dump(exclude=unused)),
            span_s=config.fragility.span_s,
            summary_span_s=config.fragility.summary_span_s,
        )
