"""Each marker's sampling confidence, and each patient's consensus."""

from functools import cache
from pathlib import Path

import pandas as pd

from ictalflow.analyses.confidence.cohort import DRS_COLUMNS, Confidence
from ictalflow.analyses.confidence.intervals import CONFIDENCE_COLUMNS, ranks_from_top
from ictalflow.analyses.consensus.contacts import (
    MARKER_COLUMNS,
    contact_labels,
    read_markers,
    with_members,
)
from ictalflow.analyses.consensus.ranks import AGREEMENT_COLUMNS, CONSENSUS_COLUMNS, consensus
from ictalflow.dataset.faults import Fault, Skip
from ictalflow.pipeline.job import Job, run
from ictalflow.pipeline.steps import FAILED, SKIPPED, read_step
from ictalflow.progress import tracked
from ictalflow.results.tables import write_rows, write_table
from ictalflow.settings.report import Jackknife


def write_stacked(path: Path, tables: list[pd.DataFrame], columns: tuple[str, ...]) -> None:
    write_table(path, (pd.concat(tables) if tables else pd.DataFrame()).reindex(columns=columns))


def write_confidence(job: Job, markers: pd.DataFrame) -> None:
    folders = {
        "fragility": {folder.parent.name: folder for folder in job.paths("refits")},
        "strength": {name: folder for folder in job.paths("strength") for name in job.names},
        "outflow_z": {folder.parent.name: folder for folder in job.paths("outflow")},
    }
    confidence = Confidence(folders, job.setting("jackknife", Jackknife), job.setting("seed", int))
    tables = []
    for (marker, name), rows in tracked(markers.groupby(["marker", "recording"]), "jackknife"):
        rows = rows.assign(rank=ranks_from_top(rows.value.to_numpy()))
        try:
            if marker == "fragility":
                refit = read_step(folders[marker][name])
                if refit.status in (FAILED, SKIPPED):
                    raise (Fault if refit.status == FAILED else Skip)(refit.reason)
                job.note(*refit.notes, recording=name)
            rows = rows.join(confidence.of(marker, name), on="contact")
        except Skip as skip:
            job.note(f"No sampling confidence for {marker}: {skip}", recording=name)
        except Fault as fault:
            job.step.marks[name] = (FAILED, str(fault))
        tables.append(rows)
    write_stacked(job.folder / "confidence.tsv", tables, (*MARKER_COLUMNS, *CONFIDENCE_COLUMNS))
    write_rows(job.folder / "drs.tsv", confidence.drs_rows, DRS_COLUMNS)


def work(job: Job) -> None:
    markers = read_markers({part.name: part for part in job.paths("parts")}, job.names)
    write_confidence(job, markers)
    contacts, agreements = [], []
    for _, rows in markers.groupby("participant_id"):
        opened = cache(job.open)
        rows = with_members(rows, opened)
        combined, agreement = consensus(rows)
        contacts.append(combined.assign(**contact_labels(list(combined.contact), rows, opened)))
        agreements.append(agreement)
    write_stacked(job.folder / "contacts.tsv", contacts, CONSENSUS_COLUMNS)
    write_stacked(job.folder / "agreement.tsv", agreements, AGREEMENT_COLUMNS)


run(snakemake, work)
