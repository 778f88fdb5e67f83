# A publication's figures, chosen by the `preset` that its file sets.

PUBLICATIONS = {
    "li2021": ["fragility", "outcome", "resection", "simulation"],
    "conrad2020": ["sampling"],
    "wang2020": ["interictal"],
    "bear2023": ["spikes"],
    "hatlestad2021": ["scalp"],
    None: list(PLAN.analyses),
}


rule figures:
    """Every data figure that the dataset allows, with our values beside the published ones."""
    input:
        [PLAN.stamp(analysis) for analysis in PUBLICATIONS[CONFIG.preset]],
