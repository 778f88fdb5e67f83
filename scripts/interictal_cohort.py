"""Node strength, D_RS and outcome statistics of the cohort."""

from pathlib import Path

from ictalflow.analyses.interictal.cases import read_cases
from ictalflow.analyses.interictal.cohort import CohortAnalysis
from ictalflow.analyses.interictal.storing import write_stored
from ictalflow.dataset.faults import Skip
from ictalflow.pipeline.job import Job, run
from ictalflow.pipeline.steps import DONE
from ictalflow.results.contacts import CONTACT_COLUMNS, marker_rows
from ictalflow.results.tables import write_rows
from ictalflow.settings.interictal import Scoring


def work(job: Job) -> None:
    settings, masks = job.setting("scoring", Scoring), job.setting("masks", dict[str, Path])
    folders, cases = job.finished("correlation"), []
    for name in job.names:
        computed = folders[name] / f"{name}_correlation.nc" if name in folders else None
        with job.attempt(name):
            recording = job.open(name)
            if computed or recording.network_paths:
                mask = masks.get(recording.participant_id)
                own, notes = read_cases(recording, computed, mask, settings)
                job.note(*notes, recording=name)
                cases += own
    if not cases:
        raise Skip("No interictal recording gave a network.")

    analysis = CohortAnalysis(cases, settings, job.setting("saved", Path | None))
    analysis.write(job.folder)
    job.note(*analysis.notes)
    rows = []
    for name, score in sorted(analysis.markers.items()):
        case = score.case
        write_stored(job.folder, score)
        own = marker_rows(job.open(name), "interictal", "strength", case.contacts, score.strength)
        made = {"network": case.network, "baseline": score.baseline}
        rows += [row | made | {"resected": fate} for row, fate in zip(own, case.fates, strict=True)]
        if name not in job.step.marks:
            job.step.marks[name] = (DONE, "")
            with job.attempt(name):
                if case.lacks:
                    raise Skip(f"{case.lacks} Node strength is still given.")
    write_rows(job.folder / "contacts.tsv", rows, [*CONTACT_COLUMNS, "network", "baseline"])


run(snakemake, work)
