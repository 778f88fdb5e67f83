"""The methods of outcome prediction."""

from collections.abc import Iterator

from ictalflow.analyses.outcome.covariates import design_of, names_in
from ictalflow.report.findings import Analysis, Findings
from ictalflow.report.methods.wording import bands, counted, listed
from ictalflow.settings.outcome import FRAGILITY


def _outcome_inputs(findings: Findings) -> Iterator[str]:
    own = findings.config.outcome
    if own.features:
        yield "Its inputs were computed elsewhere."
        return
    window, baselines = own.window, own.baselines
    yield (
        f"Each seizure's heatmap, from {window.before_s:g} s before onset to "
        f"{100 * window.seizure_fraction:g}% of its length, was thresholded and reduced to deciles "
        "of the onset zone and of the rest."
    )
    if set(own.compare) != {FRAGILITY} or own.stretch_fragility:
        which = "Every heatmap" if own.stretch_fragility else "Every heatmap but that of fragility"
        yield f"{which} was first scaled from 0 to 1 across contacts, in each window."
    if not own.compare or set(own.compare) & set(baselines.names):
        yield (
            f"Baseline heatmaps came from {baselines.window_s:g}-s windows every "
            f"{baselines.step_s:g} s, with bands {bands(baselines.bands_hz)}, and from "
            f"{'absolute' if baselines.absolute else 'signed'} correlation."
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
    widened = ", widened since held-out predictions depend on each other"
    yield (
        "The AUC is by patient, after averaging each one's seizures. Intervals come from "
        f"{own.resampling.bootstraps} bootstrap samples of patients"
        f"{widened * own.resampling.allow_for_training}."
    )
    names = names_in(design_of(analysis.table("patients.tsv")))
    known = listed(names) if names else ""
    if not analysis.table("covariate_predictions.tsv").empty:
        yield f"A logistic regression on {known} was scored on the same splits."
    yield (
        "Each feature was tested by the correlation of outcome with the rank of the patients' mean "
        f"held-out probability{f', at equal {known}' if known else ''}, by a one-sided t-test with "
        "its variance doubled."
    )
