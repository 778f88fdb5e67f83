# With no dataset, a simulated cohort takes its place.

from ictalflow.demo.layout import signal_paths

if CONFIG.dataset is None:
    PLAN.catalogue.add_simulated("sourcedata/demo", signal_paths(CONFIG.demo))


rule demo_cohort:
    output:
        directory(PLAN.path("sourcedata/demo")),
    log:
        PLAN.log("demo_cohort"),
    conda:
        PLAN.environment
    resources:
        mem_mb=PLAN.resources([]).memory(1000),
        runtime=PLAN.resources([]).minutes(10),
    params:
        settings=PLAN.settings(demo=CONFIG.demo, seed=CONFIG.seed),
        code=PLAN.code("demo_cohort"),
    script:
        "../../scripts/demo_cohort.py"
