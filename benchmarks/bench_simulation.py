"""The Epileptor kernel against tvb-library, on 76 regions with noise."""

import numpy as np

from benchmarks.timing import best_times, report
from ictalflow.simulate.epileptor import integrate
from tests.support.virtual_brain import library_run, network_of_76

MILLISECONDS = 500


def main() -> None:
    """Time half a second of signal, after each has been compiled and set up."""
    network, rng = network_of_76(), np.random.default_rng(0)
    state = network.resting_state()
    library = library_run(network, state)
    library(2)
    integrate(network, state, 2, rng)
    theirs, ours = best_times(
        lambda: library(MILLISECONDS), lambda: integrate(network, state, MILLISECONDS, rng)
    )
    scale = 1000 / MILLISECONDS
    detail = f"{ours * scale:.3f} s against {theirs * scale:.2f} s for a second of signal"
    report("Epileptor, times faster than tvb-library", theirs / ours, 10, detail=detail)
