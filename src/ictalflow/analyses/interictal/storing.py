"""Keep the network behind a recording's `strength` marker, for resampling its contacts."""

from pathlib import Path

import numpy as np

from ictalflow.analyses.interictal.scores import Score
from ictalflow.graph.strength import normalised
from ictalflow.results.arrays import add_variable, create_arrays
from ictalflow.results.networks import stored_path


def write_stored(folder: Path, score: Score) -> None:
    """Write the raw and normalised network, and the fate of each contact."""
    case, square = score.case, ["contact", "target"]
    path = stored_path(folder, case.recording)
    path.parent.mkdir(exist_ok=True)
    attributes = case.identity | {"baseline": score.baseline, "removed_from": case.removed_from}
    with create_arrays(path, case.contacts, {"target": len(case.contacts)}, attributes) as file:
        add_variable(file, "target", ["target"], "contact", np.array(case.contacts, object), str)
        add_variable(file, "raw", square, "coupling", case.weights)
        if score.curve:
            residuals = normalised(case.weights, case.distances, score.curve)
            add_variable(file, "normalised", square, "coupling less the baseline", residuals)
        add_variable(file, "strength", ["contact"], "mean edge", score.strength)
        for name, flags in (("removed", case.removed), ("spared", case.spared)):
            add_variable(file, name, ["contact"], f"1 if known to be {name}", flags, "i1")
