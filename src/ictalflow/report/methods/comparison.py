"""The methods of the comparison of markers."""

from collections.abc import Iterator

from ictalflow.report.findings import Analysis, Findings


def comparison(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Nothing, where no marker met a label."""
    summary = analysis.table("summary.tsv")
    if summary.empty or summary.auc.isna().all():
        return
    yield (
        "Markers were compared by patient, after averaging each contact's percentile rank over the "
        "recordings of one implant (the first with a resection, or else with an onset zone). "
        "For the onset zone, we give the median of the patients' "
        "AUCs, with its order-statistic interval and a sign-flip test of their mean. The same was "
        "done for the ranks' residual on amplitude's ranks, whose p also had to hold for the "
        "residual from an isotonic regression."
    )
    yield (
        "For the outcome, we give the AUC of D_RS for a poor outcome, with DeLong's interval and a "
        "permutation test of Brunner and Munzel's statistic, which also had to hold for D_RS less "
        "its mean over contiguous resections of the same size. Tests were two-sided, used up to "
        f"{findings.config.markers.comparison.permutations} draws, and were corrected for the "
        "number of markers by Holm's method."
    )
    if (summary.marker == "combined").any():
        yield (
            "The combined marker is a ridge logistic regression of the onset zone on the other "
            "markers' ranks, cross-validated over patients in up to ten folds."
        )
