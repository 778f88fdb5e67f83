"""The demo's files, known before they exist so that Snakemake can plan the run."""

from ictalflow.settings.demo import Demo

TASKS = ("ictal", "interictal")


def participant(number: int) -> str:
    """The label of the demo's nth patient, from 1."""
    return f"sub-sim{number:02d}"


def signal_path(participant_id: str, task: str) -> str:
    """A recording's header, from the dataset's root."""
    return f"{participant_id}/ieeg/{participant_id}_task-{task}_run-01_ieeg.vhdr"


def signal_paths(demo: Demo) -> list[str]:
    """Every recording's header."""
    return [signal_path(participant(n + 1), task) for n in range(demo.patients) for task in TASKS]
