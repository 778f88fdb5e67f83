"""Markers: each gives every contact of a recording a number, and higher is more suspect."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ictalflow.markers.users import marker

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["compute", "marker"]


def compute(
    raw: Any,
    names: str | Sequence[str],
    onset_s: float | None = None,
    *,
    settings: Mapping[str, Any] | None = None,
) -> "pd.DataFrame":
    """The numbers that the workflow gives a recording, as contacts by markers.

    Parameters
    ----------
    raw
        An `mne.io.Raw`, as recorded: it is screened, filtered and referenced here, and is not
        changed. Its channel types, `info["bads"]`, `info["line_freq"]` and annotations are used.
    names
        Built-in markers, or any declared with `marker`. `strength` is raw, since its distance
        baseline needs a cohort.
    onset_s
        A seizure's onset, in seconds from the first sample. By default the annotations give it.
    settings
        As in a configuration file, such as `{"markers": {"epileptogenicity": {"threshold": 8}}}`.

    Returns
    -------
    A DataFrame, whose `attrs["notes"]` say what was done to the signal. A marker that the
    recording does not allow is NaN, with a warning that gives the reason.
    """
    from ictalflow.pipeline.in_memory import compute_table

    return compute_table(raw, [names] if isinstance(names, str) else names, onset_s, settings or {})
