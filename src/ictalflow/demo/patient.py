"""One simulated patient: the planted truth, and what the clinicians are made to believe."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ictalflow.demo.layout import participant
from ictalflow.simulate.focus import focus_network
from ictalflow.simulate.implant import Implant, depth_implant
from ictalflow.streams import stream


@dataclass(frozen=True)
class DemoPatient:
    """Surgery succeeds where the labelled onset zone is the focus, and fails where it is not."""

    participant_id: str
    implant: Implant
    state: NDArray[np.float64]
    focus: NDArray[np.bool_]
    soz: NDArray[np.bool_]
    resected: NDArray[np.bool_]
    row: dict[str, Any]

    @property
    def leader(self) -> int:
        """The contact of the focus at which most spikes start."""
        return int(np.flatnonzero(self.focus)[0])

    def channels(self) -> list[dict[str, Any]]:
        """Rows of channels.tsv. `planted_*` is the truth, which no analysis reads."""
        labels = {"soz": self.soz, "resected": self.resected, "planted_focus": self.focus}
        labels["planted_leader"] = np.arange(len(self.focus)) == self.leader
        return [
            {"name": name} | {key: bool(flags[index]) for key, flags in labels.items()}
            for index, name in enumerate(self.implant.names)
        ]


def demo_patient(number: int, seed: int) -> DemoPatient:
    """The nth patient, from 1, who is the same in a cohort of any size."""
    rng = stream(seed, "demo", number)
    success = number % 2 == 1
    implant = depth_implant(rng, n_electrodes=int(rng.integers(4, 7)))
    true, mistaken = rng.permutation(implant.electrode.max() + 1)[:2]
    depth = np.arange(len(implant.names)) % 6
    focus = (implant.electrode == true) & (depth < 3)
    operated = implant.electrode == (true if success else mistaken)
    engel = 1 if success else int(rng.integers(2, 5))
    row = {
        "participant_id": participant(number),
        "age": int(rng.integers(18, 60)),
        "sex": str(rng.choice(["F", "M"])),
        "hand": str(rng.choice(["R", "R", "L"])),
        "outcome": "S" if success else "F",
        "engel": engel,
        "ilae": 1 if success else engel + 1,
        "site": "ABC"[(number - 1) // 2 % 3],
        "clinical_complexity": int(rng.integers(1, 5)),
    }
    state = focus_network(implant.distances, focus, rng)
    soz, resected = operated & (depth < 3), operated & (depth < 4)
    return DemoPatient(participant(number), implant, state, focus, soz, resected, row)
