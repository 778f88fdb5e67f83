"""Draw the virtual resections."""

from ictalflow.analyses.resection.storage import contacts_of, markers_path, read_markers
from ictalflow.analyses.simulation.summary import PUBLISHED, published
from ictalflow.figures.sessions import onset_zone
from ictalflow.figures.simulation import draw_scenarios, draw_seeds
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run
from ictalflow.results.tables import read_result, write_table


def work(job: Job) -> None:
    folder, gallery = job.input("tables"), Gallery(job.folder, True, job.setting("titles", bool))
    effects, draws = read_result(folder / "effects.tsv"), read_result(folder / "draws.tsv")
    draw_seeds(gallery, effects, draws)
    write_table(job.folder / "published.tsv", published(effects))

    seed = effects.seed.min()
    first = effects[(effects.seed == seed) & (effects.marker == "fragility")].set_index("scenario")
    markers = job.paths("markers")[seed]
    panels = {
        scenario: read_markers(markers_path(markers, first.recording[scenario]))["fragility"]
        for scenario in PUBLISHED
        if scenario in first.index
    }
    soz = onset_zone(job.open(first.before.iloc[0]), contacts_of(panels))
    draw_scenarios(gallery, panels, soz, seed)


run(snakemake, work)
