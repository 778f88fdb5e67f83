"""Made-up ready-made networks."""

import numpy as np
import pandas as pd

from ictalflow.results.simulated import write_electrodes
from ictalflow.results.tables import write_rows
from support import bids


def hub_network(size=20, seed=0):
    """Weak random edges, but strong ones from the first three contacts, most of all the first."""
    weights = np.random.default_rng(seed).uniform(0.1, 0.3, (size, size))
    weights[:3] += [[0.6], [0.3], [0.2]]
    return np.triu(weights, 1) + np.triu(weights, 1).T


def write_network(root, weights, name="sub-01_task-rest", unplaced=()):
    """Contacts lie on a line. The first three are the onset zone, and the first four resected."""
    names = [f"G{number + 1}" for number in range(len(weights))]
    path = bids.sidecar(root, "meas-coherence_desc-beta_relmat.tsv", name)
    pd.DataFrame(weights, columns=names).to_csv(path, sep="\t", index=False, na_rep="n/a")
    rows = [
        {"name": contact, "type": "ECOG", "soz": index < 3, "resected": index < 4}
        for index, contact in enumerate(names)
    ]
    write_rows(bids.sidecar(root, "channels.tsv", name), rows, list(rows[0]))
    mm = np.outer(np.arange(len(names)), [2.0, 1.0, 0.0])
    mm[list(unplaced)] = np.nan
    write_electrodes(path.with_name(name.partition("_")[0]), names, mm)
    return bids.read(root, name)
