"""The methods of confidence and the consensus."""

from collections.abc import Iterator

from ictalflow.report.findings import Findings
from ictalflow.report.methods.wording import listed


def confidence(findings: Findings) -> Iterator[str]:
    """Conrad 2020's jackknife, the resampling of time, and the consensus."""
    own, percent = (
        findings.config.report.jackknife,
        findings.config.report.jackknife.confidence_percent,
    )
    yield (
        f"Confidence came from {own.draws} draws of an electrode jackknife (Conrad et al. 2020), "
        f"which removed {own.removed_percent:g}% of the contacts at random and recomputed each "
        f"marker. Markers that had to be measured again in the signal used {own.fragility_draws} "
        f"sets of removed contacts and up to {own.fragility_windows} evenly spaced windows."
    )
    if own.resample_time:
        yield (
            "Where a recording had enough windows or spikes, each draw also resampled runs of "
            "them with replacement, with the variance doubled to stand for a second recording "
            "and corrected for the correlation of neighbouring runs. "
            "Whether any contact led was tested by flipping the signs of those runs' centred "
            "ranks; where none did, the confidence set holds every contact."
        )
    yield (
        f"A rank interval holds {percent:g}% of a contact's ranks, and a confidence set the "
        f"contacts that rank first in {percent:g}% of the draws."
    )
    if names := findings.config.markers.consensus:
        yield (
            "The exploratory consensus is the unweighted mean, within each implant, of the "
            f"percentile ranks of whichever it has of {listed(names)}."
        )
