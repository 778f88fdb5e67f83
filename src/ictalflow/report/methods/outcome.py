"""The methods of outcome prediction."""

from collections.abc import Iterator

from ictalflow.report.findings import Analysis, Findings
from ictalflow.report.methods.wording import bands, counted, listed


def _outcome_inputs(findings: Findings) -> Iterator[str]:
    own = findings.config.outcome
    if own.features:
        yield "Its inputs were computed elsewhere."
        return
    window, baselines = own.window, own.baselines
    yield (
        f"Each seizure's heatmap, from {window.before_s:g} s before onset to "
        f"{100 * window.seizure_fraction:g}% of its length, was scaled across contacts, "
        "thresholded, and reduced to deciles of the onset zone and of the rest."
    )
    if set(own.compare) != {"fragility"}:
        yield (
            f"Baseline heatmaps came from {baselines.window_s:g}-s windows every "
            f"{baselines.step_s:g} s, with bands {bands(baselines.bands_hz)}."
        )


def outcome(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Li 2021, chapter 3."""
    own = findings.config.outcome
    if own.trained:
        yield "Surgical outcome (Li 2021) was predicted by a forest grown from a stored cohort."
        return
    features = listed(analysis.table("scores.tsv").feature.unique())
    patients = analysis.table("patients.tsv").success.dropna()
    yield (
        f"Surgical outcome (Li 2021) was predicted from {features}, in {len(patients)} patients, "
        f"of whom {patients.sum()} had success."
    )
    if own.predictions:
        yield "The held-out probabilities were computed elsewhere."
    else:
        yield from _outcome_inputs(findings)
        patches = (
            f"sums over patches of up to {own.forest.patch_rows} by {own.forest.patch_columns}"
        )
        yield (
            f"A random forest of {own.forest.trees} trees split on "
            f"{patches if own.forest.kind == 'patch' else 'single values'}. Each of "
            f"{counted(own.splits, 'split')} held out {100 * own.shares.test:g}% of the patients."
        )
        if not own.features:
            yield (
                f"A further {100 * own.shares.validation:g}% chose the threshold from "
                f"{listed(own.thresholds)}."
            )
    yield f"Intervals come from {own.resampling.bootstraps} bootstrap samples of patients."
