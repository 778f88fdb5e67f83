"""Gather the patients' effects, with their outcomes."""

from ictalflow.analyses.resection.cohort import contact_rows, stacked, write_patients
from ictalflow.analyses.resection.storage import read_pairs
from ictalflow.pipeline.job import Job, run
from ictalflow.results.contacts import CONTACT_COLUMNS
from ictalflow.results.tables import write_rows, write_table


def work(job: Job) -> None:
    effects = stacked(job.paths("statistics"), "effects.tsv")
    compared = {*effects.recording, *effects.before}
    if missing := [name for name in job.names if name not in compared]:
        job.note(f"The cohort's tables and figures lack {', '.join(missing)}.")
    success, contacts, people = {}, {}, {}
    for folder in job.paths("markers"):
        for pair, markers in read_pairs(folder):
            with job.attempt(pair.before):
                before = job.open(pair.before)
                for row in contact_rows(pair, markers, before):
                    contacts.setdefault((row["recording"], row["marker"], row["contact"]), row)
                success[pair.later] = before.patient.success()
                people[before.participant_id] = before.patient
                job.note(*before.patient.disagreements(), recording=pair.before)
    effects.insert(1, "success", effects.recording.map(success))
    write_table(job.folder / "effects.tsv", effects)
    write_table(job.folder / "draws.tsv", stacked(job.paths("statistics"), "draws.tsv"))
    write_patients(job.folder, people, effects)
    write_rows(job.folder / "contacts.tsv", contacts.values(), CONTACT_COLUMNS)


run(snakemake, work)
