"""The methods of real and virtual resections."""

from collections.abc import Iterator

from ictalflow.report.findings import Analysis, Findings
from ictalflow.report.methods.preprocessing import preprocessing
from ictalflow.report.methods.wording import bands, counted, listed


def _comparison(findings: Findings) -> Iterator[str]:
    own = findings.config.resection
    yield preprocessing(own.preprocessing)
    yield (
        f"The {own.perturbation.side} fragility (z = {own.perturbation.z}) of "
        f"{own.model.window_s:g}-s windows every {own.model.step_s:g} s was compared by Cohen's d, "
        f"and in {own.bootstrap.draws} draws of blocks of {own.bootstrap.block_windows} windows, "
        "on all contacts and on those that both recordings share."
    )
    yield (
        "Robust fragility, on the shared contacts, is the product over rows and columns of "
        "max(1 - norm/q, 0), where q is the 90th percentile of a window's norms. It was compared "
        "in the same way."
    )
    if own.markers:
        yield f"So was the time course of {listed(own.markers)}, on the shared contacts."
    if own.power.bands_hz:
        yield f"So was power in {bands(own.power.bands_hz)}, scaled from 0 to 1 across contacts."
    if own.hfo.bands_hz:
        yield (
            f"So was the rate of oscillations in {bands(own.hfo.bands_hz)}, where the sampling "
            f"rate allowed, detected where the root mean square over {own.hfo.window_s:g} s lay "
            f"{own.hfo.threshold_sd:g} standard deviations above the contact's mean."
        )
    drift = ", widened by the difference between each recording's halves"
    yield f"Intervals come from a moving block bootstrap{drift * own.bootstrap.allow_for_drift}."


def resection(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Li 2021, chapter 4."""
    yield "Recordings during and after surgery were compared with those before it (Li 2021)."
    yield from _comparison(findings)


def simulation(findings: Findings, analysis: Analysis) -> Iterator[str]:
    """Li 2021, chapter 4."""
    own = findings.config.simulation
    anatomy = "a given connectome" if own.anatomy.connectome else "the connectome of tvb-data"
    removals = [f"{listed(regions)} ({name})" for name, regions in own.resections().items()]
    yield (
        f"A resting-state Epileptor network (Li 2021) was simulated on {anatomy}, with "
        f"{listed(own.epileptogenic)} epileptogenic, for {own.duration_s:g} s after a burn-in of "
        f"{own.burn_in_s:g} s, with {counted(own.seeds, 'seed')}. Virtual resections removed "
        f"{'; '.join(removals)}."
    )
    gain = {"dipole": "as dipoles", "inverse_square": "by the inverse square of distance"}
    reached = "by a given gain" if own.anatomy.gain else gain[own.anatomy.sources]
    yield (
        f"Regions reached the contacts {reached}. "
        f"Removed regions were disconnected{' and silenced' * own.silence_resected}. Each "
        "resection had a sham, which lost the same contacts under the same noise, with the brain "
        "whole."
    )
    yield from _comparison(findings)
