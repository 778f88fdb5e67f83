"""The demo's recordings around surgery, known before they exist."""

from ictalflow.settings.demo import Demo

_MOST_PATIENTS = 2


def sessions(demo: Demo) -> dict[str, dict[str, str]]:
    """By patient and phase, each recording's header. Only the first is recorded during surgery."""
    found = {}
    for number in range(1, min(demo.patients, _MOST_PATIENTS) + 1):
        patient, labels = f"sub-simop{number:02d}", {"before": "pre", "during": "intra"}
        found[patient] = {
            phase: f"{patient}/ses-{label}resection/ieeg/"
            f"{patient}_ses-{label}resection_task-rest_ieeg.vhdr"
            for phase, label in (labels | {"after": "post"}).items()
            if phase != "during" or number == 1
        }
    return found


def paired_paths(demo: Demo) -> list[str]:
    """Every recording's header."""
    return [path for phases in sessions(demo).values() for path in phases.values()]
