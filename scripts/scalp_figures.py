"""Draw the figures of Hatlestad-Hall et al. 2021."""

import shutil

from ictalflow.analyses.scalp.published import published_table
from ictalflow.figures import scalp_groups, scalp_regions
from ictalflow.figures.style import Gallery
from ictalflow.pipeline.job import Job, run
from ictalflow.results.tables import read_cells, read_result, write_table

TABLES = ("regions", "recordings", "findings", "global_tests", "nodal_tests", "power_tests")


def work(job: Job) -> None:
    folder = job.input("group")
    tables = {name: read_result(folder / f"{name}.tsv") for name in TABLES}
    # A level such as 01 is a name, so the levels are taken as written.
    levels = {side: read_cells(folder / "comparison.tsv")[0][side] for side in ("first", "second")}
    design = read_result(folder / "comparison.tsv").iloc[0].to_dict() | levels
    nodal, power, findings = tables["nodal_tests"], tables["power_tests"], tables["findings"]
    gallery = Gallery(job.folder, job.simulated, job.setting("titles", bool))
    scalp_regions.draw_regions(gallery, tables["regions"])
    scalp_groups.draw_global(gallery, tables["global_tests"], design)
    scalp_regions.draw_nodal(gallery, nodal, design)
    scalp_groups.draw_hubs(gallery, nodal, power, findings, design)
    scalp_regions.draw_power(gallery, power, design)
    for table in folder.glob("table_patients*.tsv"):
        shutil.copy(table, job.folder)
    in_regions = findings["region"].isin(tables["regions"]["region"])
    write_table(job.folder / "table3_nodal_differences.tsv", findings[in_regions])
    write_table(job.folder / "published.tsv", published_table(tables, design, job.simulated))


run(snakemake, work)
