"""Markers that are read off the linear models that the fragility rules fitted."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ictalflow.dataset.faults import Skip
from ictalflow.markers.case import Case
from ictalflow.markers.declaration import Array, Flags, Values
from ictalflow.markers.resampling import measured_again
from ictalflow.markers.windows import mean_of
from ictalflow.results.arrays import attributes_of, open_arrays
from ictalflow.results.heatmaps import read_heatmap, summary_windows
from ictalflow.settings.preprocessing import Preprocessing


def _path(case: Case) -> Path:
    return case.folder("fragility") / f"{case.name}_fragility.nc"


def stored_settings(case: Case) -> dict[str, Any]:
    """How the models were fitted and perturbed."""
    with open_arrays(_path(case)) as file:
        return attributes_of(file)


def stored_course(case: Case, variable: str, quiet: bool = False) -> Values:
    """The mean of a variable of `_fragility.nc` over `fragility.summary_span_s`."""
    heatmap = read_heatmap(_path(case))
    if variable != "fragility":
        with open_arrays(_path(case)) as file:
            if variable not in file.variables:
                raise Skip(f"Its stored fragility has no {variable}. Run that target again.")
            heatmap = replace(heatmap, values=file[variable][:].astype(float))
    chosen, stored = summary_windows(heatmap, case.settings.summary_span_s), heatmap.attributes
    averaged = replace(heatmap, time_s=heatmap.time_s[chosen], values=heatmap.values[:, chosen])
    return mean_of(averaged, case, quiet, stored["time_origin_s"])


def refitted(case: Case, of_states: Callable[[Array], Array], whole: Values, kept: Flags) -> Array:
    """(draws, contacts): the marker `of_states`, from models fitted to the kept contacts."""
    from ictalflow.dynamics.models import ezfragility_scale, fit_models
    from ictalflow.dynamics.threads import map_chunks

    stored = stored_settings(case)
    scale = ezfragility_scale(stored["peak_uv"]) if stored["method"] == "ezfragility" else 1.0

    def measure(windows: Array) -> Array:
        def work(chunk: slice) -> Array:
            models = fit_models(windows[chunk] / scale, stored["first_ridge"], stored["method"])
            return of_states(models.state)

        return np.hstack(map_chunks(work, len(windows), windows.shape[1], case.threads))

    preprocessing = Preprocessing.model_validate_json(stored["preprocessing"])
    times_s = whole.details["time"][2]
    return measured_again(
        case, preprocessing, times_s, stored["window_s"], measure, whole.values, kept
    )
