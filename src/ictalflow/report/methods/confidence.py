"""The methods of sampling confidence and the consensus."""

from collections.abc import Iterator

from ictalflow.report.findings import Findings


def confidence(findings: Findings) -> Iterator[str]:
    """Conrad 2020's jackknife of each marker that was found, and the consensus."""
    own, markers = findings.config.report.jackknife, set(findings.tables["confidence"].marker)
    draws = {
        "fragility": f"fragility in {own.fragility_draws} draws, each refitting the models of up "
        f"to {own.fragility_windows} evenly spaced windows",
        "strength": f"node strength and D_RS in {own.draws} draws",
        "outflow_z": f"spike outflow in {own.draws} draws",
    }
    yield (
        "Sampling confidence came from an electrode jackknife (Conrad et al. 2020), which removed "
        f"{own.removed_percent:g}% of the contacts at random and recomputed each marker: "
        f"{'; '.join(words for marker, words in draws.items() if marker in markers)}."
    )
    yield (
        f"A rank interval holds {own.confidence_percent:g}% of a contact's ranks, and a confidence "
        f"set the contacts that rank first in {own.confidence_percent:g}% of the draws."
    )
    yield "The exploratory consensus is the unweighted mean of the markers' percentile ranks."
