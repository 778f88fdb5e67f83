"""Draw the figures of Li 2021, chapter 3, from whichever tables the cohort allows."""

from ictalflow.analyses.outcome.published import beside_published
from ictalflow.dataset.tables import read_json
from ictalflow.figures.outcome import examples, forests, scores, zones
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run
from ictalflow.results.heatmaps import read_heatmap, read_traces
from ictalflow.results.tables import read_result, write_table


def work(job: Job) -> None:
    cohort = read_json(job.input("inputs") / "cohort.json")
    gallery, focus = Gallery(job.folder, cohort["simulated"]), cohort["focus"]
    statistics, signals = job.if_done("statistics"), job.if_done("zones")
    paths = [
        path for folder in filter(None, [statistics, signals]) for path in folder.glob("*.tsv")
    ]
    tables = {path.stem: read_result(path) for path in paths}
    write_table(job.folder / "published.tsv", beside_published(tables, focus))
    if statistics:
        scores.draw_comparison(gallery, tables, focus)
        scores.draw_curves(gallery, tables, focus)
        forests.draw_all(gallery, tables, focus)
    if signals:
        zones.draw_all(gallery, tables)
        outcomes = tables["zone_means"].set_index("participant_id")["outcome"]
        for name, contacts in tables["example_contacts"].groupby("recording"):
            heatmap = read_heatmap(signals / f"{name}_fragility.nc")
            traces = read_traces(signals / f"{name}_traces.nc")
            outcome = outcomes[contacts["participant_id"].iloc[0]]
            examples.draw_seizure(gallery, heatmap, traces, contacts, outcome)
        examples.draw_maps(gallery, tables["example_maps"])


run(snakemake, work)
