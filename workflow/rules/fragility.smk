# Neural fragility: filtering, linear systems, perturbations and heatmaps (Li 2021).

from ictalflow.analyses.fragility.planning import count_parts

FRAGILITY = CONFIG.fragility
FRAGILITY_RECORDINGS = PLAN.catalogue.select(FRAGILITY.recordings)
FRAGILITY_COHORT = PLAN.resources(FRAGILITY_RECORDINGS)
FRAGILITY_PART = PLAN.path("work/long/{participant}/{recording}/{part}")
FRAGILITY_PART_MINUTES = RECORDING.minutes(30 * max(FRAGILITY.part_gb or 1, 1))
fragility_parts = lambda wildcards: PLAN.catalogue.ruling(count_parts, wildcards.recording) or 1
# A job that waited for several cores would let filtered signals pile up on the disk meanwhile.
FRAGILITY_THREADS = RECORDING.threads(
    min(8, (workflow.resource_settings.cores or 1) // max(len(FRAGILITY_RECORDINGS), 1))
)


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
    threads: FRAGILITY_THREADS
    resources:
        mem_mb=RECORDING.memory(1500),
        runtime=RECORDING.minutes(5, 30),
    params:
        recordings=PLAN.facts(),
        settings=PLAN.settings(model=FRAGILITY.model),
        code=PLAN.code("fragility_models"),
    script:
        "../../scripts/fragility_models.py"


rule fragility_screening:
    """Screen a long recording once, for all of its parts."""
    input:
        PLAN.sources(),
    output:
        directory(FRAGILITY_PART.replace("{part}", "screening")),
    log:
        PLAN.recording_log("screening"),
    cache: CACHED
    conda:
        PLAN.environment
    resources:
        mem_mb=RECORDING.memory(1500),
        runtime=RECORDING.minutes(5, 2),
    params:
        recordings=PLAN.facts("signal"),
        code=PLAN.code("fragility_screening"),
    script:
        "../../scripts/fragility_screening.py"


use rule fragility_filter as fragility_part_filter with:
    input:
        PLAN.sources(),
        screening=rules.fragility_screening.output[0],
    output:
        temp(directory(f"{FRAGILITY_PART}-filtered")),
    log:
        PLAN.recording_log("part-{part}_filtered"),
    resources:
        mem_mb=RECORDING.memory(1500),
        runtime=FRAGILITY_PART_MINUTES,
    params:
        recordings=PLAN.facts("signal"),
        settings=lambda wildcards: PLAN.settings(
            preprocessing=FRAGILITY.preprocessing,
            span_s=FRAGILITY.span_s,
            part=dict(
                index=int(wildcards.part),
                count=fragility_parts(wildcards),
                reach_s=FRAGILITY.model.window_s,
            ),
        )(wildcards),
        code=PLAN.code("fragility_filter"),


use rule fragility_models as fragility_part_models with:
    input:
        filtered=rules.fragility_part_filter.output[0],
    output:
        temp(directory(f"{FRAGILITY_PART}-models")),
    log:
        PLAN.recording_log("part-{part}_models"),
    threads: 1
    resources:
        mem_mb=RECORDING.memory(1500),
        runtime=FRAGILITY_PART_MINUTES,


rule fragility_norms:
    """Find each contact's least destabilising perturbation, or join a long recording's parts."""
    input:
        models=lambda wildcards: (
            rules.fragility_models.output[0] if fragility_parts(wildcards) == 1 else []
        ),
        parts=lambda wildcards: [
            f"{FRAGILITY_PART.format(**wildcards, part=part)}-fragility"
            for part in range(fragility_parts(wildcards))
            if fragility_parts(wildcards) > 1
        ],
    output:
        directory(PLAN.recording_folder("fragility")),
    log:
        PLAN.recording_log("fragility"),
    cache: CACHED
    priority: 2
    conda:
        PLAN.environment
    threads: lambda wildcards: 1 if fragility_parts(wildcards) > 1 else FRAGILITY_THREADS(wildcards)
    resources:
        mem_mb=RECORDING.memory(1500),
        runtime=RECORDING.minutes(5, 30),
    params:
        recordings=PLAN.facts(),
        settings=PLAN.settings(perturbation=FRAGILITY.perturbation),
        code=PLAN.code("fragility_norms"),
    script:
        "../../scripts/fragility_norms.py"


use rule fragility_norms as fragility_part_norms with:
    input:
        models=rules.fragility_part_models.output[0],
    output:
        temp(directory(f"{FRAGILITY_PART}-fragility")),
    log:
        PLAN.recording_log("part-{part}_fragility"),
    resources:
        mem_mb=RECORDING.memory(1500),
        runtime=FRAGILITY_PART_MINUTES,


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
        mem_mb=RECORDING.memory(1000),
        runtime=RECORDING.minutes(5, 1),
    params:
        recordings=PLAN.facts("labels"),
        settings=PLAN.settings(titles=CONFIG.figure_titles),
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
