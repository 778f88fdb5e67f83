"""Align one patient's pairs of recordings, and compute their heatmaps and HFOs."""

from ictalflow.analyses.resection.alignment import align, screened
from ictalflow.analyses.resection.heatmaps import Measurer
from ictalflow.analyses.resection.oscillations import write_events
from ictalflow.analyses.resection.planning import Pair
from ictalflow.analyses.resection.storage import markers_path, write_markers
from ictalflow.dataset.faults import Skip
from ictalflow.pipeline.job import Job, run
from ictalflow.pipeline.steps import DONE, SKIPPED
from ictalflow.preprocessing.prepared import describe_dropped
from ictalflow.settings.resection import Resection


def work(job: Job) -> None:
    if job.paths("simulated"):
        job.input("simulated")
    settings = job.setting("resection", Resection)
    opened = {}
    for name in job.names:
        job.step.marks[name] = (SKIPPED, "No later recording could be compared with it.")
        with job.attempt(name):
            recording = job.open(name)
            signal = screened(recording, settings)
            job.note(*describe_dropped(signal.dropped), recording=name)
            if recording.seizures:
                job.note("It has a marked seizure, which is not left out.", recording=name)
            opened[name] = recording, signal

    measurer = Measurer(settings, job.threads)
    for pair in [pair for pair in job.setting("pairs", list[Pair]) if pair.later in opened]:
        with job.attempt(pair.later):
            if pair.before not in opened:
                raise Skip(f"Its partner {pair.before} could not be analysed.")
            recordings, signals = zip(opened[pair.before], opened[pair.later], strict=True)
            aligned = align(recordings, signals, pair.phase, settings)
            attributes = vars(pair) | {"settings": settings.model_dump_json(exclude={"bootstrap"})}
            markers = measurer.markers(aligned)
            write_markers(markers_path(job.folder, pair.later), markers, attributes)
            job.note(*aligned.notes, recording=pair.later)
            for name, session in zip((pair.before, pair.later), aligned.whole, strict=True):
                if (found := measurer.oscillations(session)).events:
                    write_events(job.folder / f"{name}_desc-hfo_events.tsv", found, settings.hfo)
                job.note(*measurer.notes[name], recording=name)
                job.step.marks[name] = (DONE, "")


run(snakemake, work)
