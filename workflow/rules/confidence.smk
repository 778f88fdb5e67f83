# Each marker's confidence, and each patient's consensus. Included after every analysis.

REPORT = CONFIG.report
if unknown := [name for name in REPORT.analyses if name not in PLAN.analyses]:
    sys.exit(f"report.analyses: {unknown[0]} is no analysis. Use {', '.join(PLAN.analyses)}.")
REPORT_ANALYSES = [
    name for name in PLAN.analyses if name in (REPORT.analyses or {*PLAN.analyses} - {"simulation"})
]
REPORT_MARKED = PLAN.catalogue.select(REPORT.recordings, networks=True)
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
