# Sampling confidence, the consensus of the markers, and the pages. Included last.

from importlib.resources import files as package_files


report: "../report/workflow.rst"


REPORT = CONFIG.report
if unknown := [name for name in REPORT.analyses if name not in PLAN.analyses]:
    sys.exit(f"report.analyses: {unknown[0]} is no analysis. Use {', '.join(PLAN.analyses)}.")
REPORT_ANALYSES = [
    name for name in PLAN.analyses if name in (REPORT.analyses or {*PLAN.analyses} - {"simulation"})
]
REPORT_MARKED = PLAN.catalogue.select(REPORT.recordings, networks=True)
REPORT_SHOWN = [
    name for kind in ("ieeg", "eeg") for name in PLAN.catalogue.select({}, kind, networks=True)
]
REPORT_COHORT = PLAN.resources(REPORT_SHOWN)
REPORT_FRAGILITY = {*FRAGILITY_RECORDINGS} if "fragility" in REPORT_ANALYSES else set()
REPORT_SPIKES = {*SPIKES_RECORDINGS} if "spikes" in REPORT_ANALYSES else set()


rule report_jackknife:
    """Refit one recording's fragility without some of its contacts."""
    input:
        PLAN.sources(),
        fragility=rules.fragility_norms.output[0],
    output:
        directory(PLAN.recording_folder("refits")),
    log:
        PLAN.recording_log("refits"),
    cache: CACHED
    conda:
        PLAN.environment
    threads: RECORDING.threads(4)
    resources:
        mem_mb=RECORDING.memory(1500, 200),
        runtime=RECORDING.minutes(30, 2),
    params:
        recordings=PLAN.facts("signal"),
        settings=PLAN.settings(
            jackknife=REPORT.jackknife.model_dump(exclude={"draws", "confidence_percent"}),
            span_s=FRAGILITY.summary_span_s,
            seed=CONFIG.seed,
        ),
        code=PLAN.code("report_jackknife"),
    script:
        "../../scripts/report_jackknife.py"


rule report_markers:
    """Give each marker rank intervals and a confidence set, and each patient a consensus."""
    input:
        PLAN.sources(REPORT_MARKED),
        parts=[
            PLAN.conclusion(name)
            for name in ("fragility", "interictal", "spikes")
            if name in REPORT_ANALYSES
        ],
        refits=PLAN.each(
            rules.report_jackknife.output[0], sorted(REPORT_FRAGILITY & {*REPORT_MARKED})
        ),
        strength=(
            rules.interictal_cohort.output
            if "interictal" in REPORT_ANALYSES and INTERICTAL_RECORDINGS
            else []
        ),
        outflow=PLAN.each(rules.spikes_network.output[0], sorted(REPORT_SPIKES & {*REPORT_MARKED})),
    output:
        directory(PLAN.path("group/report")),
    log:
        PLAN.log("report_markers"),
    conda:
        PLAN.environment
    resources:
        mem_mb=REPORT_COHORT.memory(1500),
        runtime=REPORT_COHORT.minutes(10 + len(REPORT_MARKED) / 10),
    params:
        recordings=PLAN.facts("labels", names=REPORT_MARKED),
        settings=PLAN.settings(jackknife=REPORT.jackknife, seed=CONFIG.seed),
        code=PLAN.code("report_markers"),
    script:
        "../../scripts/report_markers.py"


rule report_pages:
    """Write the cohort's page and each patient's, beside copies of the figures."""
    input:
        PLAN.sources(REPORT_SHOWN),
        parts=[PLAN.conclusion(name) for name in REPORT_ANALYSES],
        markers=rules.report_markers.output[0],
        heatmaps=PLAN.each(rules.fragility_norms.output[0], sorted(REPORT_FRAGILITY)),
        layout=sorted(map(str, package_files("ictalflow.report").glob("[at]*/*.*"))),
    output:
        report(
            directory(PLAN.path("report")),
            patterns=["figures/{analysis}/{subject}/{name}.png"],
            caption="../report/figure.rst",
            category="{analysis}",
            subcategory="{subject}",
            labels={"figure": "{name}"},
        ),
    log:
        PLAN.log("report_pages"),
    conda:
        PLAN.environment
    resources:
        mem_mb=REPORT_COHORT.memory(1500, 2),
        runtime=REPORT_COHORT.minutes(10 + len(REPORT_SHOWN) / 20),
    params:
        recordings=PLAN.facts("labels", "positions", "patient", names=REPORT_SHOWN),
        settings=PLAN.settings(
            config=CONFIG.model_dump(exclude={"dataset", "results", "keep_intermediates"})
        ),
        code=PLAN.code("report_pages"),
    script:
        "../../scripts/report_pages.py"


use rule conclusion as report_conclusion with:
    input:
        steps=[rules.report_markers.output[0], rules.report_pages.output[0]],
        # An analysis that did not pass loses its stamp, and so gives its verdict again.
        stamps=[PLAN.stamp(name) for name in REPORT_ANALYSES],
    output:
        directory(PLAN.conclusion("report")),
        touch(PLAN.stamp("report")),
    log:
        PLAN.log("report_conclusion"),
    params:
        settings=PLAN.settings(passed_over={}),
        code=PLAN.code("conclusion"),


rule report:
    """A page for the cohort and one for each patient, with a resection planner."""
    input:
        PLAN.stamp("report"),
