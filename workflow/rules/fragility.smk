# Neural fragility: filtering, linear systems, perturbations and heatmaps (Li 2021).

FRAGILITY = CONFIG.fragility
FRAGILITY_RECORDINGS = PLAN.catalogue.select(FRAGILITY.recordings)
FRAGILITY_COHORT = PLAN.resources(FRAGILITY_RECORDINGS)


rule fragility_filter:
    """Preprocess one recording."""
    input:
        PLAN.sources(),
    output:
        intermediate(directory(PLAN.recording_folder("filtered"))),
    log:
        PLAN.recording_log("filtered"),
    cache: CACHED
    conda:
        PLAN.environment
    resources:
        mem_mb=RECORDING.memory(1500),
        runtime=RECORDING.minutes(5, 10),
    params:
        recordings=PLAN.facts("signal"),
        settings=PLAN.settings(preprocessing=FRAGILITY.preprocessing, span_s=FRAGILITY.span_s),
        code=PLAN.code("fragility_filter"),
    script:
        "../../scripts/fragility_filter.py"


rule fragility_models:
    """Fit a linear system to each window."""
    input:
        filtered=rules.fragility_filter.output[0],
    output:
        intermediate(directory(PLAN.recording_folder("models"))),
    log:
        PLAN.recording_log("models"),
    cache: CACHED
    priority: 1
    conda:
        PLAN.environment
    threads: RECORDING.threads(8)
    resources:
        mem_mb=RECORDING.memory(1500),
        runtime=RECORDING.minutes(5, 30),
    params:
        recordings=PLAN.facts(),
        settings=PLAN.settings(model=FRAGILITY.model),
        code=PLAN.code("fragility_models"),
    script:
        "../../scripts/fragility_models.py"


rule fragility_norms:
    """Find each contact's least destabilising perturbation."""
    input:
        models=rules.fragility_models.output[0],
    output:
        directory(PLAN.recording_folder("fragility")),
    log:
        PLAN.recording_log("fragility"),
    cache: CACHED
    priority: 2
    conda:
        PLAN.environment
    threads: RECORDING.threads(8)
    resources:
        mem_mb=RECORDING.memory(1500),
        runtime=RECORDING.minutes(5, 30),
    params:
        recordings=PLAN.facts(),
        settings=PLAN.settings(perturbation=FRAGILITY.perturbation),
        code=PLAN.code("fragility_norms"),
    script:
        "../../scripts/fragility_norms.py"


rule fragility_heatmap:
    """Draw the heatmap, and the onset zone against the rest."""
    input:
        PLAN.sources(),
        fragility=rules.fragility_norms.output[0],
    output:
        directory(PLAN.recording_folder("heatmap")),
    log:
        PLAN.recording_log("heatmap"),
    conda:
        PLAN.environment
    resources:
        mem_mb=RECORDING.memory(1000, 200),
        runtime=RECORDING.minutes(5, 1),
    params:
        recordings=PLAN.facts("labels"),
        code=PLAN.code("fragility_heatmap"),
    script:
        "../../scripts/fragility_heatmap.py"


rule fragility_contacts:
    """Average each contact's fragility, for group/contacts.tsv."""
    input:
        PLAN.sources(FRAGILITY_RECORDINGS),
        fragility=PLAN.each(rules.fragility_norms.output[0], FRAGILITY_RECORDINGS),
    output:
        directory(PLAN.path("group/fragility")),
    log:
        PLAN.log("fragility_contacts"),
    conda:
        PLAN.environment
    resources:
        mem_mb=FRAGILITY_COHORT.memory(1500),
        runtime=FRAGILITY_COHORT.minutes(5, 0.1),
    params:
        recordings=PLAN.facts("labels", names=FRAGILITY_RECORDINGS),
        settings=PLAN.settings(span_s=FRAGILITY.summary_span_s),
        code=PLAN.code("fragility_contacts"),
    script:
        "../../scripts/fragility_contacts.py"


use rule conclusion as fragility_conclusion with:
    input:
        steps=[
            *PLAN.each(rules.fragility_heatmap.output[0], FRAGILITY_RECORDINGS),
            rules.fragility_contacts.output[0],
        ],
    output:
        directory(PLAN.conclusion("fragility")),
        touch(PLAN.stamp("fragility")),
    log:
        PLAN.log("fragility_conclusion"),
    params:
        settings=PLAN.settings(passed_over=PLAN.catalogue.passed_over(FRAGILITY.recordings)),
        code=PLAN.code("conclusion"),


rule fragility:
    """Fragility and its heatmap, for every intracranial recording."""
    input:
        PLAN.stamp("fragility"),
